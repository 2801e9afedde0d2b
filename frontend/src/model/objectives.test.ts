import { expect, test } from "vitest";
import { criteriaOf, membersOf, swingOf, treeRows } from "./objectives";

const criteria = [..."abcd"].map((id) => ({ id, worst: 0, best: 10 }));
const outer = { id: "outer", members: ["c", "inner"] };
const tree = { criteria, objectives: [{ id: "inner", members: ["b", "a"] }, outer] };
const ids = (parts: { id: string }[]) => parts.map(({ id }) => id);

test("the top of the tree is what is under no objective", () => {
  expect(ids(membersOf(tree))).toEqual(["outer", "d"]);
  expect(membersOf({ criteria })).toEqual(criteria);
  expect(ids(membersOf(tree, "outer"))).toEqual(["c", "inner"]);
});

test("each objective stands above its members", () => {
  const rows = treeRows(tree).map(({ part, depth }) => `${depth} ${part.id}`);
  expect(rows).toEqual(["0 outer", "1 c", "1 inner", "2 b", "2 a", "0 d"]);
});

test("an objective's swing spans every criterion under it", () => {
  expect(swingOf(tree, outer)).toBe("c, b and a, each from 0 to 10");
  const unlike = { ...tree, criteria: criteria.map((each, best) => ({ ...each, worst: 9, best })) };
  expect(swingOf(unlike, outer)).toBe("c from 9 to 2, b from 9 to 1 and a from 9 to 0");
});

test("a circle is walked once", () => {
  const objectives = [outer, { id: "inner", members: ["outer", "a"] }];
  expect(ids(criteriaOf({ criteria, objectives }, outer))).toEqual(["c", "a"]);
});
