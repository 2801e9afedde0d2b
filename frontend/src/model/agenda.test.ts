import { expect, test } from "vitest";
import { progressInWords } from "./agenda";
import type { Standing } from "./bands";

const agenda = [
  { project: "voted", decided: true },
  { project: "open", decided: false },
  { project: "dear", decided: false },
];

function standings(proven: boolean): Standing[] {
  return [
    { id: "voted", status: "core", core_index: 1, proven: true, chosen: true },
    { id: "open", status: "borderline", core_index: 0.5, proven: true },
    { id: "dear", status: "exterior", core_index: 0, proven },
    { id: "other", status: "exterior", core_index: 0, proven: true },
  ];
}

test("only an undecided project on the agenda whose status is proven needs no vote", () => {
  expect(progressInWords(agenda, standings(true))).toBe("1 of 3 decided · 1 needs no vote");
  expect(progressInWords(agenda, standings(false))).toBe("1 of 3 decided");
});
