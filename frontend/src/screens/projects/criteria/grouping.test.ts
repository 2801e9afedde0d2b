import { expect, test } from "vitest";
import type { Objective, Statement } from "@/api/types";
import { removeCriterion } from "../sheet/edits";
import { sample } from "../sheet/sample";
import type { Sheet } from "../sheet/sheet";
import { criterionOf, formOf } from "./form";
import {
  destinationsOf,
  move,
  outlineOf,
  putObjective,
  regroupingWarnings,
  removeObjective,
} from "./grouping";

const emphasis = { tag: "Region", factors: { North: 2, South: 0.5 } };
const criteria = ["a", "b", "c", "d"].map((id) => ({ id, worst: 0, best: 1 }));
const NESTED: Objective[] = [
  { id: "outer", members: ["a", "inner"] },
  { id: "inner", members: ["b", "c"], emphasis },
];
const grouped = (weights: Statement[] = [], objectives = NESTED) =>
  sample({ criteria, objectives, weights });
const drawn = (sheet: Sheet) =>
  outlineOf(sheet)
    .map(({ part, depth }) => "-".repeat(depth) + part.id)
    .join(" ");

test("an objective cannot move into itself or into what is under it", () => {
  const sheet = grouped();
  expect(destinationsOf(sheet, "outer")).toEqual([]);
  expect(move(sheet, "outer", "inner")).toBe(sheet);
  expect(drawn(move(sheet, "d", "inner"))).toBe("outer -a -inner --b --c --d");
  expect(drawn(move(sheet, "inner", null))).toBe("outer -a inner -b -c d");
});

test("nothing can move below the sixth level of objectives", () => {
  const chain = [1, 2, 3, 4, 5, 6].map((n) => ({
    id: `${n}`,
    members: [n < 6 ? `${n + 1}` : "a"],
  }));
  const sheet = grouped([], [...chain, { id: "x", members: ["b"] }]);
  expect(destinationsOf(sheet, "x").map((each) => each?.id)).toEqual(["1", "2", "3", "4", "5"]);
  expect(destinationsOf(sheet, "d").map((each) => each?.id)).toContain("6");
});

test("a circle that two people made between them is listed, and can be undone", () => {
  const sheet = grouped([], [NESTED[0] as Objective, { id: "inner", members: ["b", "outer"] }]);
  expect(outlineOf(sheet)).toHaveLength(6);
  expect(drawn(move(sheet, "outer", null))).toBe("outer -a -inner --b c d");
});

test("a removed objective leaves its members in its place, and takes its statements", () => {
  const kept: Statement = { kind: "rank", order: ["outer", "d"] };
  const share: Statement = { kind: "range", criterion: "b", within: "inner", min: 0.4 };
  const after = removeObjective(
    grouped([kept, share, { kind: "rank", order: ["inner", "a"] }]),
    "inner",
  );
  expect(drawn(after)).toBe("outer -a -b -c d");
  expect(after.weights).toEqual([kept]);
});

test("what leaves an objective loses its share of it, and the last to leave removes it", () => {
  const rank: Statement = { kind: "rank", order: ["inner", "a"] };
  const before = grouped([{ kind: "range", criterion: "b", within: "inner", min: 0.4 }, rank]);
  const after = move(before, "b", "outer");
  expect(after.weights).toEqual([rank]);
  expect(regroupingWarnings(before, after)).toEqual([
    expect.stringContaining("Statements about inner"),
    expect.stringContaining("differ by Region, and this changes them for b."),
  ]);
  const emptied = move(after, "c", null);
  expect([drawn(emptied), emptied.weights]).toEqual(["outer -a -b c d", []]);
});

test("an objective takes members from its parent, and gives others back", () => {
  const after = putObjective(grouped(), { id: "inner", members: ["a", "b"] }, "outer");
  expect(drawn(after)).toBe("outer -inner --a --b -c d");
});

test("an edited criterion keeps its emphasis", () => {
  const old = { id: "a", worst: 0, best: 1, emphasis };
  expect(criterionOf({ ...formOf(old), name: "Air" }, "a", old).emphasis).toEqual(emphasis);
});

test("only an objective that a statement names is said to change its meaning", () => {
  const objectives = [
    { id: "outer", members: ["a", "inner"] },
    { id: "inner", members: ["b"] },
  ];
  const before = grouped([{ kind: "rank", order: ["outer", "d"] }], objectives);
  expect(regroupingWarnings(before, move(before, "a", "inner"))).toEqual([]);
});

test("official weights that lose one of their parts take their emphases with them", () => {
  const objectives = ["a", "b"].map((id) => ({ id: `over ${id}`, members: [id], emphasis }));
  const near: Statement = { kind: "near", weights: { "over a": 1, "over b": 1 }, percent: 0 };
  const before = grouped([near], objectives);
  for (const after of [removeCriterion(before, "a"), removeObjective(before, "over a")]) {
    expect(after.weights).toEqual([]);
    expect(after.objectives).toEqual([{ id: "over b", members: ["b"] }]);
  }
  expect(removeCriterion(before, "d").objectives).toEqual(objectives);
});
