import { expect, test } from "vitest";
import { isLarge, regretInWords } from "@/model/decisionRules";
import {
  type Basis,
  carryOver,
  dormantOverridesOf,
  type Override,
  overridesOf,
  type Plan,
  planOf,
  projectsOf,
  spendingOn,
  startPlan,
  withFunding,
  withOverride,
  withProjects,
} from "./plan";

function basis(number: number, all: string, maximin: string, regret: string): Basis {
  const projects = [...all].map((id) => ({ id }));
  const rules = { maximin: { projects: [...maximin] }, minimax_regret: { projects: [...regret] } };
  return { number, result: { projects, ...rules } };
}

const first = basis(1, "ABCDE", "AB", "AC");
const promised: Override = { project: "E", action: "added", reason: "Promised" };
const unsafe: Override = { project: "B", action: "removed", reason: "Unsafe" };
const swapped = [promised, unsafe].reduce(withOverride, startPlan(first, "maximin"));
const switched: Plan = { ...swapped, rule: "minimax_regret" };

test("each departure from the rule's portfolio is an override", () => {
  const plan = withProjects(startPlan(first, "maximin"), first, ["A", "E"]);
  expect(overridesOf(plan, first)).toEqual([
    { ...promised, reason: "" },
    { ...unsafe, reason: "" },
  ]);
  expect(withProjects(plan, first, ["A", "B"])).toEqual(startPlan(first, "maximin"));
});

test("a project named like a property of every object has no reason until one is given", () => {
  const odd = { ...first, result: { ...first.result, projects: [{ id: "constructor" }] } };
  const plan = withFunding(startPlan(odd, "maximin"), odd, "constructor", true);
  expect(overridesOf(plan, odd)[0]?.reason).toBe("");
});

test("an override that another rule agrees with is dormant, and outlives other edits", () => {
  expect(projectsOf(switched, first)).toEqual(["A", "C", "E"]);
  expect(overridesOf(switched, first)).toEqual([promised]);
  expect(dormantOverridesOf(switched, first)).toEqual([unsafe]);
  const back: Plan = { ...withFunding(switched, first, "D", true), rule: "maximin" };
  expect(projectsOf(back, first)).toEqual(["A", "D", "E"]);
  expect(overridesOf(back, first)).toContainEqual(unsafe);
});

test("the reason for removing a project is never the reason for adding it", () => {
  const added = withFunding(switched, first, "B", true);
  expect(added.overrides).toEqual([{ project: "B", action: "added", reason: "" }, promised]);
});

test("overrides outlive a phase that agrees with them or lacks their project", () => {
  const later = basis(2, "ABCD", "CD", "AC");
  expect(projectsOf({ ...swapped, phase: 2 }, later)).toEqual(["C", "D"]);
  const same = carryOver(swapped, first, later);
  expect([same.phase, projectsOf(same, later)]).toEqual([2, ["A"]]);
  expect(carryOver(same, later, first).overrides).toEqual(
    expect.arrayContaining([promised, unsafe]),
  );
});

test("a stored decision is the plan that it was saved from", () => {
  const lists = { recommended: ["A", "C"], projects: ["A", "C", "E"], unproven: [] };
  const choice = { ...switched, ...lists, overrides: [promised], dormant_overrides: [unsafe] };
  expect(planOf(choice)).toEqual(switched);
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
