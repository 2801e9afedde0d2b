import { expect, test } from "vitest";
import type { Schemas } from "@/api/types";
import { consensusInWords, pooledInWords } from "./wording";

function consensus(fields: object) {
  return { views: 2, left_out: 0, unproven: [], ...fields } as unknown as Schemas["Consensus"];
}

test.each([
  [["a"], ["a"], "1 project is funded in every view. The room had already chosen it."],
  [
    ["a", "b"],
    ["a"],
    "2 projects are funded in every view. The room had already chosen 1 of them.",
  ],
  [
    ["a", "b"],
    ["a", "b"],
    "2 projects are funded in every view. The room had already chosen them all.",
  ],
])("a consensus on %j, of which the room chose %j", (core_in_every_view, chosen, words) => {
  expect(consensusInWords(consensus({ core_in_every_view, chosen }))).toBe(words);
});

test("a pooled result names no count of 0", () => {
  const pooled = { exact: true, core: [], borderline: [] };
  expect(pooledInWords(consensus({ pooled, pooled_phase: 2 }))).toBe(
    "As pooled in phase 2, the group funds no project and has none to discuss.",
  );
});
