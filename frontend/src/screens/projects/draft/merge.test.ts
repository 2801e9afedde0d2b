import { expect, test } from "vitest";
import { removeCriterion, removeProjects } from "../sheet/edits";
import { sample, typed } from "../sheet/sample";
import { merge } from "./merge";

const base = sample();

test("edits of different cells in one row are both kept", () => {
  const merged = merge(base, typed(base, "P1", "Cost", "7"), typed(base, "P1", "Waiting", "1-2"));
  expect(merged.clashes).toEqual([]);
  expect(merged.theirWay.projects[0]).toMatchObject({
    costs: { cost: 7 },
    scores: { wait: [1, 2] },
  });
});

test("two ranges in one cell clash as wholes, and are never mixed end by end", () => {
  const merged = merge(
    base,
    typed(base, "P2", "Waiting", "1-4"),
    typed(base, "P2", "Waiting", "2-5"),
  );
  const path = ["projects", "P2", "scores", "wait"];
  expect(merged.clashes).toEqual([{ path, mine: [1, 4], theirs: [2, 5] }]);
  expect(merged.theirWay.projects[1]?.scores.wait).toEqual([2, 5]);
  expect(merged.myWay.projects[1]?.scores.wait).toEqual([1, 4]);
});

test("editing a project that the other removed is a clash", () => {
  const merged = merge(base, typed(base, "P1", "Cost", "7"), removeProjects(base, ["P1"]));
  expect(merged.clashes.map(({ path }) => path)).toEqual([["projects", "P1"]]);
  expect([merged.theirWay.projects.length, merged.myWay.projects.length]).toEqual([2, 3]);
});

test("two projects added at once both stay", () => {
  const added = (name: string) => typed(base, undefined, "Project", name);
  const { theirWay, clashes } = merge(base, added("Pier"), added("Park"));
  expect(clashes).toEqual([]);
  expect(theirWay.projects.slice(3)).toMatchObject([
    { id: "P4", name: "Park" },
    { id: "P5", name: "Pier" },
  ]);
});

test("a new row keeps no score for a criterion that was removed meanwhile", () => {
  const merged = merge(base, typed(base, undefined, "Waiting", "3"), removeCriterion(base, "wait"));
  expect(merged.theirWay.projects[3]?.scores).toEqual({});
});
