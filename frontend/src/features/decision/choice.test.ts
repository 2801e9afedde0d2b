import { expect, test } from "vitest";
import { isLarge, regretInWords } from "@/model/decisionRules";
import {
  type Basis,
  carryOver,
  dormantOverridesOf,
  type EditedChoice,
  editedFrom,
  effectOf,
  entriesOf,
  type Override,
  overridesOf,
  spendingOn,
  startChoice,
  withEntries,
  withEntry,
  withOverride,
} from "./choice";
import { describer, entriesIn } from "./entries";

function basis(number: number, all: string, maximin: string, regret: string): Basis {
  const projects = [...all].map((id) => ({ id }));
  const rules = { maximin: { projects: [...maximin] }, minimax_regret: { projects: [...regret] } };
  return { number, model: { projects }, result: rules };
}

const projectsOf = (edited: EditedChoice, on: Basis) => [...entriesOf(edited, on).keys()];
const withProjects = (edited: EditedChoice, on: Basis, projects: string[]) =>
  withEntries(edited, on, entriesIn({ projects }));

const first = basis(1, "ABCDE", "AB", "AC");
const promised: Override = { project: "E", action: "added", reason: "Promised" };
const unsafe: Override = { project: "B", action: "removed", reason: "Unsafe" };
const swapped = [promised, unsafe].reduce(withOverride, startChoice(first, "maximin"));
const switched: EditedChoice = { ...swapped, rule: "minimax_regret" };

test("each departure from the rule's portfolio is an override", () => {
  const edited = withProjects(startChoice(first, "maximin"), first, ["A", "E"]);
  expect(overridesOf(edited, first)).toEqual([
    { ...promised, reason: "" },
    { ...unsafe, reason: "" },
  ]);
  expect(withProjects(edited, first, ["A", "B"])).toEqual(startChoice(first, "maximin"));
});

test("a project named like a property of every object has no reason until one is given", () => {
  const odd = { ...first, model: { projects: [{ id: "constructor" }] } };
  const edited = withEntry(startChoice(odd, "maximin"), odd, "constructor", {});
  expect(overridesOf(edited, odd)[0]?.reason).toBe("");
});

test("an override that another rule agrees with is dormant, and outlives other edits", () => {
  expect(projectsOf(switched, first)).toEqual(["A", "C", "E"]);
  expect(overridesOf(switched, first)).toEqual([promised]);
  expect(dormantOverridesOf(switched, first)).toEqual([unsafe]);
  const back: EditedChoice = { ...withEntry(switched, first, "D", {}), rule: "maximin" };
  expect(projectsOf(back, first)).toEqual(["A", "D", "E"]);
  expect(overridesOf(back, first)).toContainEqual(unsafe);
});

test("the reason for removing a project is never the reason for adding it", () => {
  const added = withEntry(switched, first, "B", {});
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
  expect(editedFrom(choice)).toEqual(switched);
});

test("costs that add up to the budget are not over it", () => {
  const projects = [0.1, 0.2].map((cost) => ({ id: String(cost), costs: { cost }, scores: {} }));
  const spending = spendingOn(
    { id: "cost", budget: 0.3 },
    { projects },
    entriesIn({ projects: ["0.1", "0.2"] }),
  );
  expect(spending).toEqual({ spent: 0.3, left: 0 });
});

test("an unproven regret reads as a ceiling", () => {
  const regret = { regret: 0.5, regret_share: 0.025, regret_proven: false };
  expect(regretInWords(regret)).toBe("at most 2.5\u00a0% of its value");
  expect(regretInWords({ ...regret, regret_share: 0.0521 })).toContain("5.3\u00a0%");
});

test.each([
  [1, 0.05, false],
  [1, 0.051, true],
  [1, null, true],
  [0, null, false],
])("a regret of %s with a share of %s is large: %s", (regret, share, large) => {
  expect(isLarge({ regret, regret_share: share, regret_proven: true })).toBe(large);
});

const bronze = { id: "bronze", costs: { cost: 20 }, scores: {} };
const gold = { id: "gold", costs: { cost: { profile: [30, 20] } }, scores: {} };
const cyber = { id: "cyber", starts: ["2027", "2028"], options: [bronze, gold] };
const programme: Basis = {
  number: 1,
  model: { periods: ["2027", "2028"], projects: [cyber] },
  result: {
    maximin: { projects: ["cyber"], plan: { cyber: { option: "bronze", start: "2028" } } },
    minimax_regret: { projects: [] },
  },
};
const cautious = startChoice(programme, "maximin");
const enough: Override = { project: "cyber", action: "changed", option: "gold", reason: "Audit" };

test("a change says only what differs, keeps its reason, and goes when it is taken back", () => {
  const sooner = withEntry(cautious, programme, "cyber", { option: "bronze", start: "2027" });
  const moved = { project: "cyber", action: "changed", start: "2027", reason: "" } as const;
  expect(sooner.overrides).toEqual([moved]);
  const explained = withOverride(sooner, { ...moved, reason: "Audit" });
  const better = withEntry(explained, programme, "cyber", { option: "gold", start: "2027" });
  expect(better.overrides).toEqual([{ ...enough, start: "2027" }]);
  expect(withEntry(better, programme, "cyber", { option: "bronze", start: "2028" })).toEqual(
    cautious,
  );
});

test("an option that cannot keep the rule's start takes its earliest, and its own cost", () => {
  const entries = entriesOf(withOverride(cautious, enough), programme);
  const describe = describer(programme.model, new Map(), entries, entriesOf(cautious, programme));
  expect(describe("cyber")).toBe("cyber: gold instead of bronze, starts in 2027 instead of 2028");
  expect(spendingOn({ id: "cost", budget: 60 }, programme.model, entries).spent).toBe(50);
});

test("work that has begun is given no start", () => {
  const entries = entriesOf(cautious, programme);
  const cyber = (begun: Map<string, string>) => describer(programme.model, begun, entries)("cyber");
  expect(cyber(new Map())).toBe("cyber (bronze) from 2028");
  expect(cyber(new Map([["cyber", "started"]]))).toBe("cyber (bronze)");
});

test("a change is dormant where the rule lacks its project, or the phase its option or start", () => {
  const edited = withOverride(cautious, enough);
  const plain = {
    ...programme,
    model: { ...programme.model, projects: [{ ...cyber, options: [bronze] }] },
  };
  expect(dormantOverridesOf({ ...edited, rule: "minimax_regret" }, programme)).toEqual([enough]);
  expect(dormantOverridesOf(edited, plain)).toEqual([enough]);
  expect(overridesOf(withOverride(edited, { ...enough, start: "2028" }), programme)).toEqual([]);
  const kept = entriesOf(carryOver(edited, programme, plain), plain);
  expect(kept.get("cyber")).toEqual({ option: "bronze", start: "2027" });
});

test("a project added at an option is a change under a rule that holds it", () => {
  const bold = startChoice(programme, "minimax_regret");
  const added = withEntry(bold, programme, "cyber", { option: "gold", start: "2027" });
  const recommended = entriesIn(programme.result.maximin);
  const effective = overridesOf({ ...added, rule: "maximin" }, programme);
  expect(effective.map((each) => [each.action, effectOf(each, recommended)])).toEqual([
    ["added", "changed"],
  ]);
});

test("the picks of a list that a decision starts from are no overrides", () => {
  const edited = { ...startChoice(first, "list"), listed: { E: {}, D: {}, gone: {} } };
  expect([projectsOf(edited, first), overridesOf(edited, first)]).toEqual([["D", "E"], []]);
  expect(overridesOf(withProjects(edited, first, ["A", "D", "E"]), first)).toEqual([
    { project: "A", action: "added", reason: "" },
  ]);
});
