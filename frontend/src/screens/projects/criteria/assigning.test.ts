import { expect, test } from "vitest";
import type { Criterion } from "@/api/types";
import { sample } from "../sheet/sample";
import { groupsOf, pastedAssignment, withGroups } from "./assigning";

const criteria = ["Speed", "Delay", "Crashes", "Air"].map((name) => ({
  id: name.toLowerCase(),
  name,
  worst: 0,
  best: 1,
}));
const pasted = (text: string, from = 0) =>
  pastedAssignment(text, criteria, criteria[from] as Criterion);

test.each([
  ["in order", "Flow\nFlow\nSafety"],
  ["along a row", "Flow\tFlow\tSafety"],
  ["after their criteria", "Measure\tGoal\ncrashes\tSafety\nSpeed\tFlow\nDelay\tFlow"],
  ["once, before their criteria", "Flow\tSpeed\t50\n\tDelay\t50\nSafety\tCrashes\t100"],
  ["as a two-row header", "Flow\t\tSafety\nSpeed\tDelay\tCrashes"],
])("objectives are pasted %s", (_, text) => {
  const { assignment, note } = pasted(text);
  expect(Object.fromEntries(assignment)).toEqual({
    speed: "Flow",
    delay: "Flow",
    crashes: "Safety",
  });
  expect(note).toBe("Pasted for 3 criteria.");
});

test("what has no criterion to go to is named", () => {
  expect(pasted("Speed\tFlow\nDealy\tFlow\nAir\t").note).toBe(
    "Pasted for 2 criteria. No criterion fits “Dealy”.",
  );
  expect(pasted("Nature\nJobs", 3).note).toBe("Pasted for 1 criterion. No criterion fits “Jobs”.");
});

test("names that differ in case are one objective, and a criterion's own name is none", () => {
  const names = { speed: "Flow", delay: " flow", crashes: "", air: "air" };
  const groups = groupsOf(criteria, new Map(Object.entries(names)));
  expect(withGroups(sample({ criteria }), groups).objectives).toEqual([
    { id: "flow", name: "Flow", members: ["speed", "delay"] },
  ]);
});
