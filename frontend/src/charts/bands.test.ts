import { expect, test } from "vitest";
import { alignProjects, type Band, indexInWords, type Standing, summarise } from "@/model/bands";
import { barHeight, frameFor } from "./bandGeometry";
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

test.each([
  [12, ["Ring road,", "north side"], false],
  [30, ["P1"], false],
  [50, ["1"], false],
  [70, ["P1"], true],
  [600, undefined, false],
])("%d projects get the most telling label that fits", (count, lines, upright) => {
  const columns = Array.from({ length: count }, (_, position) => ({
    id: `P${position + 1}`,
    label: "Ring road, north side",
  }));
  const labels = projectLabels(columns, frameFor(count, 860));
  expect([labels.lines[0], labels.upright]).toEqual([lines, upright]);
});
