import { expect, test } from "vitest";
import { addTag, putRule, removeCriterion, removeProjects } from "../sheet/edits";
import { setMandatory } from "../sheet/mandatory";
import { withNewOption, withProject } from "../sheet/options";
import { sample, typed } from "../sheet/sample";
import { type SheetProject, sheetOf, tagsOf } from "../sheet/sheet";
import { merge } from "./merge";

const base = sample();

test("edits of different cells in one row are both kept", () => {
  const merged = merge(base, typed(base, "P1", "Cost", "7"), typed(base, "P1", "Waiting", "1-2"));
  expect(merged.clashes).toEqual([]);
  expect(merged.theirWay.projects[0]).toMatchObject({
    costs: { cost: 7 },
    scores: { wait: [1, 2] },
  });
});

test("two ranges in one cell clash as wholes, and are never mixed end by end", () => {
  const merged = merge(
    base,
    typed(base, "P2", "Waiting", "1-4"),
    typed(base, "P2", "Waiting", "2-5"),
  );
  const path = ["projects", "P2", "scores", "wait"];
  expect(merged.clashes).toEqual([{ path, mine: [1, 4], theirs: [2, 5] }]);
  expect(merged.theirWay.projects[1]?.scores.wait).toEqual([2, 5]);
  expect(merged.myWay.projects[1]?.scores.wait).toEqual([1, 4]);
});

test("editing a project that the other removed is a clash", () => {
  const merged = merge(base, typed(base, "P1", "Cost", "7"), removeProjects(base, ["P1"]));
  expect(merged.clashes.map(({ path }) => path)).toEqual([["projects", "P1"]]);
  expect([merged.theirWay.projects.length, merged.myWay.projects.length]).toEqual([2, 3]);
});

test("two projects added at once both stay", () => {
  const added = (name: string) => typed(base, undefined, "Project", name);
  const { theirWay, clashes } = merge(base, added("Pier"), added("Park"));
  expect(clashes).toEqual([]);
  expect(theirWay.projects.slice(3)).toMatchObject([
    { id: "P4", name: "Park" },
    { id: "P5", name: "Pier" },
  ]);
});

test("a new row keeps no score for a criterion that was removed meanwhile", () => {
  const merged = merge(base, typed(base, undefined, "Waiting", "3"), removeCriterion(base, "wait"));
  expect(merged.theirWay.projects[3]?.scores).toEqual({});
});

test("two new projects that look alike so far are still two", () => {
  const added = () => typed(base, undefined, "Cost", "100");
  expect(merge(base, added(), added()).theirWay.projects).toHaveLength(5);
});

test("a renumbered project takes along its rules, and edits that were begun on it before", () => {
  const pier = typed(base, undefined, "Project", "Pier");
  const mine = putRule(pier, { kind: "requires", project: "P4", needs: ["P1"] });
  const both = merge(base, mine, typed(base, undefined, "Project", "Park")).theirWay;
  expect(both.rules).toMatchObject([{ project: "P5", needs: ["P1"] }]);
  const later = merge(mine, typed(mine, "P4", "Cost", "7"), both);
  expect(later.clashes).toEqual([]);
  expect(later.theirWay.projects.slice(3).map(({ name, costs }) => [name, costs.cost])).toEqual([
    ["Park", undefined],
    ["Pier", 7],
  ]);
});

test("an edit finds its new project in the phase that someone made of the draft meanwhile", () => {
  const draft = typed(base, undefined, "Project", "Pier");
  const phase = { ...draft, projects: draft.projects.map(({ uid: _, ...project }) => project) };
  const { theirWay, clashes } = merge(draft, typed(draft, "P4", "Cost", "7"), phase);
  expect(clashes).toEqual([]);
  expect(theirWay.projects.slice(3)).toMatchObject([{ id: "P4", costs: { cost: 7 } }]);
});

test("a removed project that both bring back is one project", () => {
  const without = removeProjects(base, ["P2"]);
  const merged = merge(without, typed(base, "P2", "Cost", "7"), base);
  expect(merged.clashes.map(({ path }) => path)).toEqual([["projects", "P2"]]);
  expect(merged.myWay.projects).toHaveLength(3);
});

test("two changes to one rule clash as wholes", () => {
  const rule = { id: "few", kind: "count", min: 1, max: 2 } as const;
  const ruled = sample({ rules: [rule] });
  const changed = (bound: object) => putRule(ruled, { ...rule, ...bound }, rule);
  const merged = merge(ruled, changed({ min: 2 }), changed({ max: 3 }));
  expect(merged.clashes.map(({ path }) => path)).toEqual([["rules", "few"]]);
  expect(merged.theirWay.rules).toEqual([{ ...rule, max: 3 }]);
  expect(merged.myWay.rules).toEqual([{ ...rule, min: 2 }]);
});

test("two people's tags stay, with no cell filled", () => {
  const stored = sheetOf({ ...base });
  const { theirWay } = merge(stored, addTag(stored, "Theme"), addTag(stored, "Ward"));
  expect([...tagsOf(theirWay).keys()].toSorted()).toEqual(["Region", "Theme", "Ward"]);
});

test("giving options to a project whose cost the other edits leaves it whole either way", () => {
  const mine = withProject(base, "P1", (each) => withNewOption(each, "slate"));
  const theirs = typed(base, "P1", "Cost", "7");
  const { clashes, myWay, theirWay } = merge(base, mine, theirs);
  expect(clashes.map(({ path }) => path)).toEqual([["projects", "P1", "options"]]);
  expect([myWay, theirWay]).toEqual([mine, theirs]);
});

test("two people who give one project options share the one that it began as", () => {
  const added = (id: string) => withProject(base, "P1", (each) => withNewOption(each, id));
  const { clashes, theirWay } = merge(base, added("slate"), added("tile"));
  expect(clashes).toEqual([]);
  expect(theirWay.projects[0]?.options?.map(({ id }) => id)).toEqual(["full", "tile", "slate"]);
});

test("two people who tick one project make one rule", () => {
  const ticked = () => setMandatory(base, base.projects[0] as SheetProject, true);
  expect(merge(base, ticked(), typed(ticked(), "P1", "Cost", "7")).theirWay.rules).toHaveLength(1);
});

test("a resource with pots is loaded and saved without their sum", () => {
  const resources = [{ id: "cost", pots: [{ id: "all", budget: 5 }] }];
  const summed = sample({ resources: resources.map((each) => ({ ...each, budget: 5 })) });
  expect(sheetOf({ ...summed }).resources).toStrictEqual(resources);
  expect(merge(base, summed, base).theirWay.resources).toStrictEqual(resources);
});
