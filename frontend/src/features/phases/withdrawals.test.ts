import { expect, test } from "vitest";
import { NO_OFFICIAL_WEIGHTS, withdrawing } from "./withdrawals";

const official = { text: "Official weights", statements: ["top", "inner"], inseparable: ["top"] };
const phase = { statements: [], rules: [], official };
const removal = (id: string) => ({ kind: "remove_weight", id }) as const;

test("a statement that an emphasis rests on takes all the official weights with it", () => {
  expect(withdrawing(phase, ["inner", "top", "rank"].map(removal))).toEqual([
    NO_OFFICIAL_WEIGHTS,
    removal("rank"),
  ]);
  expect(withdrawing(phase, [removal("inner")])).toEqual([removal("inner")]);
});
