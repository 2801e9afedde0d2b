import { expect, test } from "vitest";
import type { Model } from "@/api/types";
import {
  budgetNames,
  budgetsIn,
  headlineOf,
  type Level,
  type Line,
  linesOf,
  spanAround,
  unprovenInWords,
} from "./levels";

test.each([0, 0.3, 7, 200, 3_310_000])("the first sweep around %d includes it", (budget) => {
  expect(budgetsIn(spanAround(budget))).toContain(budget);
});

test("decimal steps reach the last budget without noise", () => {
  expect(budgetsIn({ from: 0.1, to: 0.3, step: 0.1 })).toEqual([0.1, 0.2, 0.3]);
});

test("the end is included where the steps do not reach it", () => {
  expect(budgetsIn({ from: 0, to: 1000, step: 300 })).toEqual([0, 300, 600, 900, 1000]);
});

test("too many steps are refused", () => {
  expect(budgetsIn({ from: 0, to: 1000, step: 1 })).toMatch(/larger steps/);
});

test("close budgets keep their digits", () => {
  const levels = [{ budget: 2_000_000 }, { budget: 2_001_000 }];
  const resource = { id: "cost", unit: "EUR", budget: 0 };
  expect(budgetNames(levels, resource)).toEqual(["€2,000,000", "€2,001,000"]);
});

test("a budget where it is too early to say shows only proven statuses", () => {
  const projects = [true, false].map((proven) => ({
    id: String(proven),
    status: "core",
    core_index: 1,
    proven,
  }));
  const levels = [false, true].map((too_early) => ({ result: { projects, too_early } }));
  const [proven, guessed] = linesOf({ projects } as unknown as Model, levels as Level[]);
  expect(proven?.group).toBe("always");
  expect(guessed).toMatchObject({ group: "moving", standings: [projects[1], undefined] });
});

test.each([
  [true, false, ""],
  [true, true, "by choice"],
  [false, false, "so far"],
  [false, true, "so far or by choice"],
])("the key explains the paler colours: exact %s, chosen %s", (exact, chosen, words) => {
  const result = { exact, too_early: false, projects: [{ chosen }] } as Level["result"];
  expect(unprovenInWords([{ result }])).toBe(words);
});

test.each([
  [["moving", "moving"], "no project is Fund throughout, or Drop throughout"],
  [["never", "moving", "moving"], "1 project is Drop throughout and 2 lie in between"],
  [["always", "always", "never"], "2 projects are Fund throughout and 1 is Drop throughout"],
])("the headline of %j names no count of 0, and its unit once", (groups, words) => {
  const lines = groups.map((group) => ({ group })) as Line[];
  const levels = [60, 160].map((budget) => ({ budget, value_low: 2, result: { exact: true } }));
  expect(headlineOf(lines, levels as Level[], { id: "staff", unit: "weeks" })).toBe(
    `From 60 to 160\u00a0weeks, ${words}. The guaranteed value stays at 2.`,
  );
});
