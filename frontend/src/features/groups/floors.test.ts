import { expect, test } from "vitest";
import type { Model } from "@/api/types";
import { floorChanges, suggestedFloor } from "./floors";
import type { Group } from "./queries";

const NORTH = { kind: "spend", resource: "cost", tags: { Area: "N" }, projects: null } as const;
const MODEL: Pick<Model, "projects" | "rules"> = {
  projects: [{ id: "a", tags: { Area: "N" } }, { id: "b" }],
  rules: [
    { ...NORTH, id: "floor", min: 1, max: null },
    { ...NORTH, id: "between", min: 1, max: 9 },
    { ...NORTH, id: "staff", resource: "staff", min: 1 },
    { ...NORTH, id: "south", tags: { Area: "S" }, min: 1 },
  ],
};

test.each([
  [25, 4, 25],
  [2, 4, 4],
  [null, 4, 4],
  [3, 3, undefined],
])("sure of 3, listed at %s and recommended %s, the floor is %s", (listed, recommended, floor) => {
  expect(suggestedFloor({ sure_to_get: 3, listed, recommended } as Group)).toBe(floor);
});

test("a floor replaces only the same group's plain floor", () => {
  expect(floorChanges(MODEL, { tag: "Area", resource: "cost" }, "N", 5)).toEqual([
    { kind: "remove_rule", id: "floor" },
    { kind: "add_rule", rule: { kind: "spend", resource: "cost", tags: { Area: "N" }, min: 5 } },
  ]);
});

test("projects without the tag are named, and with no resource they are counted", () => {
  expect(floorChanges(MODEL, { tag: "Area", resource: null }, null, 1)).toEqual([
    { kind: "add_rule", rule: { kind: "count", projects: ["b"], min: 1 } },
  ]);
});
