import { expect, test } from "vitest";
import { isLarge, regretInWords } from "@/model/decisionRules";
import {
  type Basis,
  carryOver,
  overridesOf,
  restart,
  spendingOn,
  startPlan,
  withFunding,
} from "./plan";

function basis(number: number, all: string, maximin: string, regret: string): Basis {
  const projects = [...all].map((id) => ({ id }));
  const rules = { maximin: { projects: [...maximin] }, minimax_regret: { projects: [...regret] } };
  return { number, result: { projects, ...rules } };
}

const first = basis(1, "ABCDE", "AB", "AC");
const swapped = {
  ...withFunding(withFunding(startPlan(first, "maximin"), "B", false), "E", true),
  reasons: { E: "Promised" },
};

test("each departure from the rule's portfolio is an override", () => {
  expect(overridesOf(startPlan(first, "maximin"), first)).toEqual([]);
  expect(overridesOf(swapped, first)).toEqual([
    { project: "E", action: "added", reason: "Promised" },
    { project: "B", action: "removed", reason: "" },
  ]);
});

test("a project named like a property of every object has no reason until one is given", () => {
  const plan = withFunding(startPlan(first, "maximin"), "constructor", true);
  expect(overridesOf(plan, first)[0]?.reason).toBe("");
});

test("another rule keeps the overrides and their reasons", () => {
  const plan = restart(swapped, first, first, "minimax_regret");
  expect(plan.projects).toEqual(["A", "C", "E"]);
  expect(overridesOf(plan, first)).toEqual([{ project: "E", action: "added", reason: "Promised" }]);
});

test("a later phase keeps the overrides of the projects that it still has", () => {
  const later = basis(2, "ABCD", "BCD", "AC");
  expect(restart(swapped, first, later)).toMatchObject({ phase: 2, projects: ["C", "D"] });
  expect(carryOver(swapped, later)).toMatchObject({ phase: 2, projects: ["A"] });
});

test("costs that add up to the budget are not over it", () => {
  const projects = [0.1, 0.2].map((cost) => ({ id: String(cost), costs: { cost }, scores: {} }));
  const spending = spendingOn({ id: "cost", budget: 0.3 }, { projects }, ["0.1", "0.2"]);
  expect(spending).toEqual({ spent: 0.3, left: 0 });
});

test("an unproven regret reads as a ceiling", () => {
  const regret = { regret: 0.5, regret_share: 0.025, regret_proven: false };
  expect(regretInWords(regret)).toBe("at most 2.5\u00a0% of its value");
});

test.each([
  [1, 0.05, false],
  [1, 0.051, true],
  [1, null, true],
  [0, null, false],
])("a regret of %s with a share of %s is large: %s", (regret, share, large) => {
  expect(isLarge({ regret, regret_share: share, regret_proven: true })).toBe(large);
});
