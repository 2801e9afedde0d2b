import { expect, test } from "vitest";
import { clash, impliedRatio, rankingOf, ratioFlaw, viewOf } from "./ranking";
import { afterTap, marksOf, typedFlaw } from "./scoring";

const CRITERIA = ["a", "b", "c", "d"];
const TWICE = { criterion: "b", to: "a", min: 2, max: null };

test("a partial ranking puts the rest below it, and reads back the same", () => {
  const ranking = { order: ["b", "a"], ratios: [TWICE] };
  const view = viewOf(ranking, CRITERIA);
  expect(view).toEqual([
    { kind: "rank", order: ["b", "a", ["c", "d"]] },
    { kind: "ratio", ...TWICE },
  ]);
  expect(rankingOf(view)).toEqual(ranking);
});

test("an empty ranking takes the answer back", () => {
  expect(viewOf({ order: [], ratios: [TWICE] }, CRITERIA)).toEqual([]);
});

test.each([[["a", "b"]], [["a"]], [["b", "c"]]])("the order %j drops the ratio", (order) => {
  expect(viewOf({ order, ratios: [TWICE] }, CRITERIA)).toHaveLength(1);
});

test("a ratio may pass over the criteria in between", () => {
  expect(viewOf({ order: ["b", "c", "a"], ratios: [TWICE] }, CRITERIA)).toHaveLength(2);
});

test("a ratio may not contradict its ranking or itself", () => {
  expect(ratioFlaw({ min: 1, max: null }, "A", "B")).toBeNull();
  expect(ratioFlaw({ min: null, max: 0.5 }, "A", "B")).toContain("You ranked A above B");
  expect(ratioFlaw({ min: 3, max: 2 }, "A", "B")).toContain("at least 3 times and at most 2");
});

test("only a short scale of whole numbers becomes buttons", () => {
  expect(marksOf({ id: "", worst: 5, best: 1 })).toEqual([1, 2, 3, 4, 5]);
  expect(marksOf({ id: "", worst: 0, best: 1 })).toEqual([]);
  expect(marksOf({ id: "", worst: 0, best: 100 })).toEqual([]);
});

test("two taps make a range, low end first, and a third starts again", () => {
  const marks = ["Poor", "Fair", "Good"];
  expect(afterTap(["Good", "Good"], marks, "Poor")).toEqual(["Poor", "Good"]);
  expect(afterTap(["Poor", "Good"], marks, "Fair")).toEqual(["Fair", "Fair"]);
  expect(afterTap(null, marks, "Fair")).toEqual(["Fair", "Fair"]);
});

test("a typed score lies on its scale, in order", () => {
  const delay = { id: "", worst: 24, best: 0 };
  expect(typedFlaw([0, 24], delay)).toBeNull();
  expect(typedFlaw([25], delay)).toBe("Give a number from 0 to 24.");
  expect(typedFlaw([Number.NaN], delay)).toBe("Give a number from 0 to 24.");
  expect(typedFlaw([3, null], delay)).toBe("Give both ends.");
  expect(typedFlaw([9, 3], delay)).toBe("Put the lower number first.");
});

test("a ratio is held to what the order and the other ratios imply", () => {
  const order = ["a", "b", "c", "d"];
  const ratios = [
    { criterion: "a", to: "c", min: null, max: 2 },
    { criterion: "c", to: "d", min: 1.5, max: 3 },
  ];
  const implied = impliedRatio({ order, ratios }, "b", "d");
  expect(implied).toEqual([1.5, 6]);
  expect(impliedRatio({ order, ratios: [] }, "a", "d")).toEqual([1, Infinity]);
  expect(clash({ min: 6, max: null }, implied)).toBeNull();
  expect(clash({ min: 7, max: null }, implied)).toContain("6 times or less");
  expect(clash({ min: 1, max: 1.2 }, implied)).toContain("1.5 times or more");
});
