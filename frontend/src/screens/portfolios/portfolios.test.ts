import { expect, test } from "vitest";
import { formatRegret, formatTotal, formatValue, measuresOf, type Point } from "@/model/measures";
import { formatAmount } from "@/ui/format";
import { asShown, type Filter, readFilters, withFilter } from "./filters";
import { axisFor, nearest } from "./Scatter";

const model = {
  projects: [],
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

const SHOWN: Record<string, (figure: number) => string> = {
  regret: formatValue,
  "costs.cost": (cost) => formatAmount(cost, "EUR"),
  "totals_low.a:b": (total) => {
    const totals = { "a:b": total };
    return formatTotal({ id: "a:b" }, {
      totals_low: totals,
      totals_high: totals,
    } as unknown as Point);
  },
};

test.each(Object.entries(SHOWN))(
  "a bound on %s keeps what is shown as within it",
  (column, show) => {
    const sizes = [
      0, 0.00123, 0.0996, 0.1, 0.104, 0.315, 0.32, 0.3249, 0.325, 1.005, 99.994, 99.996,
    ];
    const figures = [...sizes, 100.4, 100.5, 1234567.885].flatMap((size) => [size, -size]);
    const shown = (figure: number) => Number(show(figure).replace("−", "-").replace(/[€,]/g, ""));
    for (const limit of figures.map(shown)) {
      const [most = 0, least = 0] = asShown(
        (["at_most", "at_least"] as const).map((kind) => ({ kind, value: `${column}:${limit}` })),
        known.measures,
      ).map(({ value }) => Number(value.split(":").at(-1)));
      expect(figures.filter((each) => each <= most)).toEqual(
        figures.filter((each) => shown(each) <= limit),
      );
      expect(figures.filter((each) => each >= least)).toEqual(
        figures.filter((each) => shown(each) >= limit),
      );
    }
  },
);

test("binary noise does not decide how a half is shown", () => {
  expect([0.325 - 1e-15, 0.325 + 1e-15].map(formatValue)).toEqual(["0.33", "0.33"]);
});

test("where costs are ranges, a filter names the figure that it takes", () => {
  const projects = [{ id: "P1", costs: { cost: [1, 3] as [number, number] }, scores: {} }];
  const resources = [{ id: "cost", name: "Cost", budget: 9, fit: "middle" as const }];
  const labels = measuresOf({ ...model, projects, resources }, true).map(({ label }) => label);
  expect(labels).toContain("Cost, middle");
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
