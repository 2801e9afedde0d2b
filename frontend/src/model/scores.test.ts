import { expect, test } from "vitest";
import type { Criterion } from "@/api/types";
import { scoreEnds } from "./scores";

const criterion: Criterion = {
  id: "safety",
  worst: 0,
  best: 100,
  tolerance: { kind: "percent", amount: 2.5 },
  levels: [{ name: "Good", score: 80 }],
};

test("a tolerance widens a single number, and leaves ranges and levels as written", () => {
  expect(scoreEnds(criterion, 33.5)).toEqual([32.6625, 34.3375]);
  expect(scoreEnds(criterion, -40)).toEqual([-41, -39]);
  expect(scoreEnds(criterion, [70, "Good"])).toEqual([70, 80]);
  expect(scoreEnds(criterion, "Good")).toEqual([80, 80]);
});
