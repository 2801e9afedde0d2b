import { expect, test } from "vitest";
import { formatRegret, measuresOf } from "@/model/measures";
import { type Filter, readFilters, withFilter } from "./filters";
import { axisFor, nearest } from "./Scatter";

const model = {
  criteria: [{ id: "a:b", name: "Reach", worst: 0, best: 1 }],
  resources: [{ id: "cost", name: "Cost", unit: "EUR", budget: 9 }],
};
const known = { measures: measuresOf(model, true), projects: new Map([["P1", "Bridge"]]) };

function read(query: string): string[] {
  return readFilters(new URLSearchParams(query), known).map(({ text }) => text);
}

test("filters read as sentences", () => {
  expect(read("at_least=totals_low.a:b:-2.5&at_most=costs.cost:1200&excluding=P1")).toEqual([
    "Reach, low total at least −2.5",
    "Cost at most €1,200",
    "Without Bridge",
  ]);
});

test("a filter that means nothing in this phase is left out", () => {
  expect(read("including=P9&at_most=costs.staff:3&at_most=regret:x&at_most=regret:")).toEqual([]);
});

test("a filter replaces the one that it repeats or contradicts", () => {
  const filters: Filter[] = [
    { kind: "including", value: "P1" },
    { kind: "at_most", value: "regret:2" },
    { kind: "at_least", value: "regret:1" },
    { kind: "excluding", value: "P1" },
    { kind: "at_most", value: "regret:3" },
  ];
  expect(filters.reduce(withFilter, [])).toEqual(filters.slice(2));
});

test("a regret in an estimated list is a floor", () => {
  expect(formatRegret({ regret: 0.5 }, false)).toBe("at least 0.50");
  expect(formatRegret({ regret: 0.5 }, true)).toBe("0.50");
});

test.each([[[7, 7]], [[0, 0]], [[0.3, 0.1 + 0.2]]])(
  "%j stand in the middle of an axis",
  (values) => {
    const axis = axisFor(values, [0, 100]);
    for (const value of values) expect(axis(value)).toBeCloseTo(50);
  },
);

test("the pointer finds the nearest dot within reach", () => {
  const spots = [0, 10].map((left) => ({ left, top: 0 }));
  expect(nearest(spots, { left: 6, top: 0 }, 8)).toBe(spots[1]);
  expect(nearest(spots, { left: 30, top: 0 }, 8)).toBeUndefined();
});
