import { expect, test } from "vitest";
import type { Rule, Statement } from "@/api/types";
import { renameTag } from "./edits";
import { optionKey, projectsIn, withReferences } from "./references";
import { sample } from "./sample";

/** For each kind: one that names "a", and what is left of it without "a". */
const RULES: Record<Rule["kind"], [Rule, object | null]> = {
  include: [{ kind: "include", project: "a" }, null],
  exclude: [{ kind: "exclude", project: "a" }, null],
  requires: [{ kind: "requires", project: "b", needs: ["a", "c"] }, { needs: ["c"] }],
  count: [{ kind: "count", projects: ["a", "b"], max: 1 }, { projects: ["b"] }],
  spend: [{ kind: "spend", resource: "cost", projects: ["a"], max: 1 }, null],
  linear: [{ kind: "linear", terms: { a: 1, b: 2 }, max: 1 }, { terms: { b: 2 } }],
  synergy: [{ kind: "synergy", projects: ["a", "b", "c"] }, null],
  settled: [{ kind: "settled", fund: ["a"], drop: ["b"], discuss: ["c"] }, { fund: [] }],
};

const STATEMENTS: Record<Exclude<Statement["kind"], "floor">, Statement> = {
  rank: { kind: "rank", order: ["b", ["a", "c"]] },
  centroid: { kind: "centroid", order: ["a", "b"], percent: 10 },
  near: { kind: "near", weights: { a: 60, b: 40 }, percent: 10 },
  range: { kind: "range", criterion: "a", min: 0.1 },
  ratio: { kind: "ratio", criterion: "b", to: "a", min: 1 },
  linear: { kind: "linear", terms: { a: 1, b: 2 }, max: 1 },
  any_of: { kind: "any_of", views: [[], [{ kind: "rank", order: ["a", "b"] }]] },
};

const RENAMED = new Map([["a", "z"]]);
const REMOVED = new Map([["a", null]]);
const withZ = (part: object) => JSON.parse(JSON.stringify(part).replace('"a"', '"z"'));

test.each(Object.entries(RULES))("a %s rule follows its project", (_, [rule, left]) => {
  const sheet = sample({ rules: [rule] });
  expect(projectsIn(rule)).toContain("a");
  expect(withReferences(sheet, "projects", RENAMED).rules).toStrictEqual([withZ(rule)]);
  expect(withReferences(sheet, "projects", REMOVED).rules).toStrictEqual(
    left ? [{ ...rule, ...left }] : [],
  );
  expect(withReferences(sheet, "criteria", REMOVED).rules[0]).toBe(sheet.rules[0]);
});

test.each(Object.values(STATEMENTS))("a $kind statement follows its criterion", (statement) => {
  const sheet = sample({ weights: [statement] });
  expect(withReferences(sheet, "criteria", RENAMED).weights).toStrictEqual([withZ(statement)]);
  expect(withReferences(sheet, "criteria", REMOVED).weights).toEqual([]);
  expect(withReferences(sheet, "projects", REMOVED).weights[0]).toBe(sheet.weights[0]);
});

test("a spending rule goes with its resource, and a synergy with its last effect", () => {
  const synergy: Rule = {
    kind: "synergy",
    projects: ["b", "c"],
    costs: { a: 1 },
    scores: { a: 2 },
  };
  const sheet = sample({ rules: [{ kind: "spend", resource: "a", max: 1 }, synergy] });
  const left = withReferences(sheet, "resources", REMOVED);
  expect(left.rules).toEqual([{ ...synergy, costs: {} }]);
  expect(withReferences(left, "criteria", REMOVED).rules).toEqual([]);
});

test("a rule of an unknown kind, or one that lacks a field, is never dropped", () => {
  const flawed = [{ kind: "together", projects: ["a"] }, { kind: "synergy" }, { kind: "include" }];
  const rules = flawed as Rule[];
  expect(rules.flatMap(projectsIn)).toEqual([]);
  expect(withReferences(sample({ rules }), "projects", REMOVED).rules).toEqual(rules);
});

test("a rule follows the option that it names, and no other project's of that id", () => {
  const rules: Rule[] = [
    { kind: "include", project: "P1", option: "a" },
    { kind: "exclude", project: "P2", option: "a" },
    { kind: "include", project: "P1" },
  ];
  const after = (id: string | null) =>
    withReferences(sample({ rules }), "options", new Map([[optionKey("P1", "a"), id]])).rules;
  expect(after("z")).toEqual([{ ...rules[0], option: "z" }, ...rules.slice(1)]);
  expect(after(null)).toEqual(rules.slice(1));
});

test("an objective goes with its last member, and takes its statements along", () => {
  const objectives = [
    { id: "inner", members: ["a"] },
    { id: "outer", members: ["inner", "b"] },
  ];
  const weights: Statement[] = [
    { kind: "near", weights: { inner: 1, b: 1 }, percent: 5 },
    { kind: "range", criterion: "b", within: "outer", min: 0.2 },
  ];
  const sheet = sample({ objectives, weights });
  expect(withReferences(sheet, "criteria", RENAMED).objectives?.[0]?.members).toEqual(["z"]);
  const left = withReferences(sheet, "criteria", REMOVED);
  expect(left.objectives).toEqual([{ id: "outer", members: ["b"] }]);
  expect(left.weights).toEqual(weights.slice(1));
  expect(withReferences(left, "criteria", new Map([["outer", null]])).weights).toEqual([]);
});

test("a pot keeps its money, and never opens to more projects", () => {
  const listing = { id: "one", budget: 1, projects: ["a"] };
  const pots = [listing, { id: "north", budget: 2, tags: { Region: "North" } }];
  const sheet = sample({ resources: [{ id: "cost", pots }] });
  const potsOf = ({ resources }: typeof sheet) => resources[0]?.pots ?? [];
  expect(potsOf(withReferences(sheet, "projects", RENAMED))[0]).toEqual(withZ(listing));
  expect(potsOf(withReferences(sheet, "projects", REMOVED))[0]?.projects).toEqual([]);
  expect(potsOf(renameTag(sheet, "Region", "Ward"))[1]?.tags).toEqual({ Ward: "North" });
  expect(potsOf(renameTag(sheet, "Region", null))).toEqual([
    listing,
    { id: "north", budget: 2, projects: ["P1", "P2"] },
  ]);
});

test("official weights that differ by a tag follow its name, and go with it", () => {
  const emphasis = { tag: "Region", factors: { North: 2 } };
  const objectives = [{ id: "a", members: ["wait"], emphasis }];
  const sheet = sample({ objectives, weights: [STATEMENTS.near, STATEMENTS.rank] });
  expect(renameTag(sheet, "Region", "Ward")).toMatchObject({
    objectives: [{ emphasis: { ...emphasis, tag: "Ward" } }],
    weights: sheet.weights,
  });
  const left = renameTag(sheet, "Region", null);
  expect(left.objectives).toEqual([{ id: "a", members: ["wait"] }]);
  expect(left.weights).toEqual([STATEMENTS.rank]);
});
