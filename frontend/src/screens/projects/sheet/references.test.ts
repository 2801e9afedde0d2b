import { expect, test } from "vitest";
import type { Rule, Statement } from "@/api/types";
import { projectsIn, withReferences } from "./references";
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
