import { expect, test } from "vitest";
import type { Rule } from "@/api/types";
import { sample } from "../sheet/sample";
import { ruleTitle } from "./rules";

test("a rule has the server's sentence once it is saved, and until then its kind and projects", () => {
  const saved: Rule = { id: "a", kind: "count", max: 2 };
  const unsaved: Rule = { id: "b", kind: "requires", project: "P1", needs: ["P2"] };
  const stored = { ...sample(), rules: [saved] };
  const sheet = { ...stored, rules: [unsaved, { ...saved }] };
  const draft = { sheet, stored, status: { rule_texts: ["At most 2 projects"] } };
  const [first, second] = sheet.projects.map(({ name }) => name);
  expect(sheet.rules.map((rule) => ruleTitle(rule, draft))).toEqual([
    `A project needs others: ${first} and ${second}`,
    "At most 2 projects",
  ]);
});
