import { expect, test } from "vitest";
import { alignProjects, type Band, indexInWords, type Standing, summarise } from "@/model/bands";
import { sum } from "@/ui/collections";
import { placeApart } from "./BarNumbers";
import { barHeight, columnAt, frameFor, middleOf } from "./bandGeometry";
import { type LayoutOptions, layOut } from "./columnLayout";
import { projectLabels } from "./ProjectAxis";

function standing(id: string, index: number, proven = true): Standing {
  const unanimous = index === 1 ? "core" : "exterior";
  return { id, core_index: index, status: index % 1 ? "borderline" : unanimous, proven };
}

function band(number: number, projects: Standing[]) {
  const exact = projects.every(({ proven }) => proven);
  const rule = { projects: [] };
  const result = { exact, portfolio_count: 1204, projects, maximin: rule, minimax_regret: rule };
  return { number, label: "", result };
}

function order(bands: Band[], leading?: number): string {
  const projects = [..."abcd"].map((id) => ({ id }));
  return alignProjects(projects, bands, leading)
    .map(({ id }) => id)
    .join("");
}

const first = band(1, [standing("a", 0.9), standing("b", 0.2), standing("c", 0.5)]);
const second = band(2, [standing("a", 1), standing("b", 1), standing("c", 0), standing("d", 0.5)]);

test("the latest band orders the projects, and earlier ones break its ties", () => {
  expect(order([first, second])).toBe("cdba");
  expect(order([first, second, { number: 3, label: "", result: null }])).toBe("cdba");
});

test("any band can lead, and a project that it lacks goes first", () => {
  expect(order([first, second], 1)).toBe("dbca");
});

test("unproven statuses stand next to the borderline projects", () => {
  const guesses = [standing("b", 1, false), standing("c", 0, false)];
  expect(order([band(1, [standing("a", 1), ...guesses, standing("d", 0)])])).toBe("dcba");
});

test("a summary never passes an estimate off as exact", () => {
  expect(summarise(second.result)).toBe("1,204 portfolios · 2 to fund · 1 to discuss · 1 to drop");
  expect(summarise(band(1, [standing("a", 1, false), standing("b", 0)]).result)).toBe(
    "Estimate from 1,204 portfolios · 1 to fund so far · 0 to discuss · 1 to drop",
  );
});

test("an estimate’s core index says so, unless the project is proven settled", () => {
  const marked = (each: Standing, exact: boolean) => indexInWords(each, exact).startsWith("≈");
  const standings = [standing("a", 0.4), standing("b", 1, false), standing("c", 1)];
  expect(standings.map((each) => marked(each, false))).toEqual([true, true, false]);
  expect(marked(standing("a", 0.4), true)).toBe(false);
});

test("a borderline bar is told from core and exterior ones by its height alone", () => {
  const height = (index: number) => barHeight(standing("a", index), 100, 1);
  expect(height(1) - height(0.9999)).toBeGreaterThanOrEqual(2);
  expect(height(0.0001) - height(0)).toBeGreaterThanOrEqual(2);
  expect(height(0.5)).toBe(50);
});

function labelled(count: number, label?: string, whole?: boolean) {
  const columns = Array.from({ length: count }, (_, position) => ({
    id: `P${position + 1}`,
    label: label ?? `P${position + 1}`,
  }));
  const labels = projectLabels(columns, frameFor(layOut(columns), 860), whole);
  return [labels.lines.at(-1), labels.slanted];
}

const ROAD = "Ring road, north side";
const LONG = `${ROAD}, from the harbour to the airport`;

test.each([
  [12, ROAD, ["Ring road,", "north side"], false],
  [50, ROAD, [ROAD], true],
  [50, LONG, ["Ring road, north side, fro…"], true],
  [30, undefined, ["P30"], false],
  [50, undefined, ["50"], false],
  [600, ROAD, [], false],
])("%d projects like %s get the most telling label that fits", (count, label, lines, slanted) => {
  expect(labelled(count, label)).toEqual([lines, slanted]);
});

test.each([
  ["Water main works", ["Water main", "works"]],
  ["WATER MAIN WORKS", ["WATER", "MAIN", "WORKS"]],
  ["上水道本管の更新工事", ["上水道本管…"]],
])("%s is broken or cut by its width, not by its number of characters", (label, lines) => {
  expect(labelled(12, label)).toEqual([lines, false]);
});

test("the room never sees a name cut short", () => {
  expect(labelled(12, LONG, true)[0]).toEqual([]);
  expect(labelled(50, LONG, true)[0]).toEqual([]);
  expect(labelled(50, ROAD, true)[0]).toEqual([ROAD]);
});

/** 240 to drop, three to discuss at these costs, and 100 to fund. */
function programme(costs: number[], options: LayoutOptions) {
  const indexes = [...Array(240).fill(0), ...costs.map(() => 0.5), ...Array(100).fill(1)];
  const projects = indexes.map((index, place) => standing(String(place), index));
  const columns = projects.map(({ id }, place) => ({
    id,
    label: ROAD,
    cost: costs[place - 240] ?? 5,
  }));
  const frame = frameFor(layOut(columns, { projects }, options), 1042);
  return { columns, frame, widths: frame.spans.slice(240, 243).map(({ width }) => width) };
}

test("folding leaves most of the width to what is still to discuss, shared by cost", () => {
  const { frame, widths } = programme([10, 30, 60], { folded: true, byCost: true });
  expect(widths.map((width) => width / sum(widths))).toEqual(
    [0.1, 0.3, 0.6].map((share) => expect.closeTo(share)),
  );
  expect(sum(widths)).toBeGreaterThan(500);
  expect(frame.folds.map(({ status, count }) => [status, count])).toEqual([
    ["exterior", 240],
    ["core", 100],
  ]);
  expect(Math.max(...frame.spans.map(({ left, width }) => left + width))).toBeCloseTo(1042);
});

test("a project that is free or earns money keeps a bar, and every bar can be pointed at", () => {
  for (const costs of [
    [0, -40, 60],
    [0, 0, 0],
  ]) {
    const { frame, widths } = programme(costs, { folded: true, byCost: true });
    expect(Math.min(...widths)).toBeGreaterThan(10);
    expect(frame.spans.map((span) => columnAt(frame, middleOf(span)))).toEqual([
      ...frame.spans.keys(),
    ]);
  }
});

test("only a bar that is wide enough is named", () => {
  const { columns, frame } = programme([0, 0, 0, 100, ...Array(60).fill(1)], {
    folded: true,
    byCost: true,
  });
  expect(projectLabels(columns, frame).lines.flat()).toEqual([ROAD]);
});

test("the numbers on neighbouring bars do not cover each other", () => {
  const tops = [0, 2, 4, 6, 8].map((x) => ({ x, y: 3 }));
  const placed = placeApart(tops, 8, 120);
  for (const [place, one] of placed.entries()) {
    for (const other of placed.slice(0, place)) {
      expect(Math.hypot(one.x - other.x, one.y - other.y)).toBeGreaterThan(16);
    }
  }
});
