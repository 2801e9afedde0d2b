import { expect, test } from "vitest";
import type { Criterion, Project } from "@/api/types";
import {
  centroidWeights,
  floor,
  mostImportant,
  ranking,
  ratio,
  score,
  unlessInForce,
  weightRange,
} from "./proposals";
import { likelyOrder, reversals, tiersOf } from "./ranks";

const criteria: Criterion[] = [..."abc"].map((id) => ({ id, worst: 0, best: 100 }));
const stated = (statement: object) => ({ changes: [{ kind: "add_weight", statement }] });

test("criteria with no order between them share a place", () => {
  const tiers = tiersOf({ order: ["c", "a", "b"], level: ["c", "b"] });
  expect(ranking(tiers, criteria)).toEqual(stated({ kind: "rank", order: ["c", ["a", "b"]] }));
  expect(mostImportant("c", criteria)).toEqual(ranking(tiers, criteria));
});

test("a ranking with one place says nothing, so it is not sent", () => {
  expect(ranking([["a", "b"]], criteria)).toHaveProperty("needs");
});

test("percentages become shares with no binary noise", () => {
  expect(weightRange("a", { min: 1.1, max: null })).toEqual(
    stated({ kind: "range", criterion: "a", min: 0.011, max: null }),
  );
});

test.each([
  [{ min: null, max: null }, /one or both/],
  [{ min: Number.NaN, max: 2 }, /not a number/],
  [{ min: 3, max: 2 }, /smaller number first/],
  [{ min: -1, max: 2 }, /never negative/],
])("the bounds %o are explained, not sent", (bounds, needs) => {
  expect(ratio("a", "b", bounds)).toEqual({ needs: expect.stringMatching(needs) });
});

test("a floor that the weights cannot all clear says how high it may be", () => {
  expect(floor(34, criteria)).toEqual({ needs: expect.stringContaining("33.33 % at most") });
  expect(floor(33.33, criteria)).toHaveProperty("changes");
});

test("the centroid of four ranks is the paper's", () => {
  const rounded = centroidWeights(4).map((weight) => weight.toFixed(4));
  expect(rounded).toEqual(["0.5208", "0.2708", "0.1458", "0.0625"]);
});

test("a score narrowed to a point is sent as a range, which no tolerance widens", () => {
  const tolerance = { kind: "percent", amount: 10 } as const;
  const criterion: Criterion = { id: "a", worst: 0, best: 100, tolerance };
  const project: Project = { id: "P", scores: { a: 40 } };
  expect(score(project, criterion, { min: 36, max: 44 })).toHaveProperty("needs");
  expect(score(project, criterion, { min: 40, max: 40 })).toMatchObject({
    changes: [{ score: [40, 40] }],
  });
});

test("a new ranking starts from the order that the statements imply", () => {
  const ranges = [
    { criterion: "a", min: 0, max: 0.3 },
    { criterion: "b", min: 0, max: 0.1 + 0.2 },
    { criterion: "c", min: 0.4, max: 1 },
  ];
  expect(likelyOrder(criteria, ranges)).toEqual(["c", "a", "b"]);
});

test("only a ranking that turns a pair round is a reversal", () => {
  const inForce = [{ kind: "rank" as const, id: "w1", order: ["a", ["b", "c"]] }];
  expect(reversals({ kind: "rank", order: ["a", "c", "b"] }, inForce)).toEqual([]);
  expect(reversals({ kind: "rank", order: ["c", "a"] }, inForce)).toEqual([
    { statement: "w1", criteria: ["c", "a"] },
  ]);
});

test("what stands already is not stated again, unless it is being withdrawn", () => {
  const said = (...order: (string | string[])[]) => ({ kind: "rank" as const, order });
  const model = {
    weights: [{ ...said("a", ["b", "c"]), id: "first" }],
    rules: [{ kind: "include" as const, project: "P", reason: "Promised", id: "forced" }],
  };
  const stating = (statement: ReturnType<typeof said>) => ({
    changes: [{ kind: "add_weight" as const, statement }],
  });
  const again = stating(said(["a"], ["c", "b"]));
  const rule = { kind: "include" as const, project: "P", reason: null };
  const refused = { needs: "That already applies." };
  expect(unlessInForce(again, model, [])).toEqual(refused);
  expect(unlessInForce({ changes: [{ kind: "add_rule", rule }] }, model, [])).toEqual(refused);
  expect(unlessInForce(again, model, [{ id: "first" }])).toBe(again);
  expect(unlessInForce(stating(said("a", "b", "c")), model, [])).toHaveProperty("changes");
});
