import { expect, test } from "vitest";
import type { Schemas } from "@/api/types";
import { benchmarkOf, logAxis } from "./axis";

test.each([
  [[null, 8, 4, 2], 3, 4],
  [[null, 8, 4, 2], 1, 8],
  [[null, 0], 1, 1],
])("of the ratios %j with %i above the line, %d is the benchmark", (ratios, above_line, ratio) => {
  const projects = ratios.map((each) => ({ ratio: each }) as Schemas["RankedProject"]);
  expect(benchmarkOf({ projects, above_line })).toBe(ratio);
});

test("equal factors are equal steps, and nothing falls off the axis", () => {
  const place = logAxis([0.1, 0, -3, 1e6]);
  expect([-3, 0.1, 1, 10, 1e6].map((each) => place(each).toFixed(2))).toEqual([
    "0.00",
    "0.00",
    "0.33",
    "0.67",
    "1.00",
  ]);
});
