import { expect, test } from "vitest";
import { defaultScale, observedScale, scaleFlaw } from "@/features/scales/scale";
import { criterionOf, formFlaw, formOf, levelReplacements } from "../criteria/form";
import { type EditableRule, RULE_KINDS } from "../rules/kinds";
import { putCriterion, removeCriterion, removeProjects, renameTag } from "./edits";
import { sample } from "./sample";

const RULES: EditableRule[] = [
  { kind: "include", project: "P1", reason: "Promised" },
  { kind: "requires", project: "P2", needs: ["P1", "P3"] },
  { kind: "count", projects: ["P1", "P2"], max: 1 },
  { kind: "spend", resource: "cost", tags: { Region: "North" }, min: 100, max: 300 },
];

test("a removed project leaves every rule that named it", () => {
  expect(removeProjects(sample({ rules: RULES }), ["P1"]).rules).toMatchObject([
    { kind: "requires", project: "P2", needs: ["P3"] },
    { kind: "count", projects: ["P2"], max: 1 },
    RULES[3],
  ]);
});

test("rules follow a renamed tag, and go with a removed one", () => {
  const sheet = sample({ rules: RULES.slice(3) });
  expect(renameTag(sheet, "Region", "Ward").rules[0]).toHaveProperty("tags", { Ward: "North" });
  expect(renameTag(sheet, "Region", null).rules).toEqual([]);
});

test.each(RULES)("a $kind rule comes out of its sentence as it went in", (rule) => {
  const { form } = RULE_KINDS[rule.kind];
  expect(form.ruleOf(rule.kind, form.fieldsOf(sample(), rule), sample())).toMatchObject(rule);
});

test("a removed criterion takes only the statements that name it", () => {
  const floor = { kind: "floor" as const, min: 0.1 };
  const pooled = {
    kind: "any_of" as const,
    views: [[{ kind: "rank" as const, order: [["wait"]] }]],
  };
  expect(removeCriterion(sample({ weights: [floor, pooled] }), "wait").weights).toEqual([floor]);
});

test("cells follow a renamed level, and keep the score of a removed one", () => {
  const [old] = sample().criteria;
  const form = { ...formOf(old), levels: [{ key: 1, was: "Good", name: "Fine", score: 8 }] };
  const sheet = putCriterion(
    sample(),
    criterionOf(form, "safety", old),
    levelReplacements(form, old),
  );
  expect(sheet.projects.map(({ scores }) => scores.safety)).toEqual(["Fine", [4, "Fine"], 1]);
});

test("the worst end is 0 where higher is better, and must be given otherwise", () => {
  const span = { low: 3, high: 9 };
  expect(defaultScale("higher", span)).toMatchObject({ worst: 0, best: 9 });
  expect(scaleFlaw(defaultScale("lower", span))).toContain("Give the worst end");
  expect(observedScale("lower", span)).toMatchObject({ worst: 9, best: 3 });
});

test("bends are put in order from worst to best, and must not lose value on the way", () => {
  const bent = (...bends: [number, number][]) => ({
    ...formOf(sample().criteria[1]),
    bends: bends.map(([score, percent], key) => ({ key, score, percent })),
  });
  expect(criterionOf(bent([6, 70], [12, 20]), "wait").curve).toEqual([
    { score: 12, value: 0.2 },
    { score: 6, value: 0.7 },
  ]);
  expect(formFlaw(bent([6, 70], [12, 20]))).toBeNull();
  expect(formFlaw(bent([6, 20], [12, 70]))).toBe("The bend at 6 is worth less than a worse score.");
  expect(formFlaw(bent([24, 10]))).toContain("between the two ends");
});
