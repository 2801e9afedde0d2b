import { expect, test } from "vitest";
import type { PhaseSummary } from "@/api/types";
import { firstSize, lossInWords, settledInWords, settlingInWords } from "./wording";

test.each([
  [0, 0, "loses nothing."],
  [0.419, 0.421, "can lose at most 4.3 % of the value. The worst loss found is 4.1 %."],
  [0.421, 0.421, "can lose at most 4.3 % of the value."],
  [
    12.5,
    23.1,
    "can lose at most 2.4 times the value. The worst loss found is 1.2 times the value.",
  ],
  [0, 0.001, "can lose at most 0.01 % of the value. No loss was found."],
])("a loss of %d to %d is rounded outwards", (found, ceiling, words) => {
  const loss = { size: 5, loss_found: found, loss_at_most: ceiling };
  const said = lossInWords({ ...loss, value: 10, exact: found === ceiling });
  expect(said.replaceAll("\u00a0", " ")).toBe(`Settling the others ${words}`);
});

test("the first size never exceeds what is open", () => {
  expect([4, 11, 52, 300].map(firstSize)).toEqual([4, 10, 20, 40]);
});

test("the counts before settling are those of the rule, and say what is proven or fixed", () => {
  const rule = { kind: "settled" as const, fund: ["open", "proven"], discuss: ["kept"] };
  const change = { kind: "add_rule" as const, rule };
  const agenda = { fund: ["open", "proven", "mandatory"], drop: [], change };
  const said = settlingInWords(agenda, [
    { id: "open", status: "borderline", proven: true },
    { id: "proven", status: "core", proven: true },
    { id: "mandatory", status: "core", proven: true },
  ]);
  expect(said).toBe(
    "Funds 2, on record as the room’s choice. That includes 1 that is proven now. A rule already fixes 1 more.",
  );
});

test("only what was proven when it was last settled counts as proven before", () => {
  const line = (...settlements: object[]) =>
    settlements.map((settled) => ({ outline: { settled } })) as PhaseSummary[];
  const settling = { now_core: ["c"], now_chosen: ["a", "b"] };
  expect(settledInWords(["a", "c"], line(settling))).toBe(
    "The room settled 2 other projects by choice, including 1 that was proven before.",
  );
  expect(settledInWords(["a"], line(settling, { reopened: ["a"] }, { now_core: ["a"] }))).toBe(
    "The room settled 1 other project by choice, not by proof.",
  );
});
