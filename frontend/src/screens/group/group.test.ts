import { expect, test } from "vitest";
import { newlyShownRound } from "@/features/rounds/queries";
import { sharedLink } from "@/features/rounds/room";
import { histogram, inScaleOrder, scoreInWords } from "@/features/rounds/tallies";
import { answersPerProject, suggestedShare } from "./round/ScoresScope";
import { rankableParts } from "./round/WeightsScope";

test.each([
  ["http://10.0.0.5:8000", "http://localhost:8000", "http://10.0.0.5:8000", true],
  ["http://127.0.0.1:8000", "https://room.test", "https://room.test", true],
  ["http://127.0.0.1:8000", "http://localhost:8000", "http://localhost:8000", false],
])("a link to %s, seen at %s, is shared as %s", (given, origin, shared, reachable) => {
  const url = `${shared}/join#CODE`;
  expect(sharedLink(`${given}/join#CODE`, { origin })).toEqual({ url, reachable });
});

test("a suggested share gives every project a few answers", () => {
  expect(suggestedShare(100, 166)).toBe(20);
  expect(answersPerProject(100, 20, 166)).toBe("12 or 13");
  expect(suggestedShare(10, 166)).toBe(50);
  expect(suggestedShare(3, 166)).toBeNull();
});

test("an answer counts toward every value in its range", () => {
  const { bars } = histogram({ worst: 5, best: 1 }, [
    [2, 4],
    [4, 4],
  ]);
  expect(bars.map(({ count }) => count)).toEqual([0, 1, 1, 2, 0]);
});

test("a histogram reaches an answer beyond the scale", () => {
  const { most, bars } = histogram({ worst: 0, best: 100 }, [[120, 120]]);
  expect([most, bars.at(-1)]).toEqual([120, { score: 120, count: 1 }]);
});

test("scores on named levels keep the scale's order and names", () => {
  const levels = [
    { name: "Good", score: 10 },
    { name: "Poor", score: 0 },
    { name: "Fair", score: 3 },
  ];
  const scale = { worst: 0, best: 10, levels };
  const given = ["Good", null, ["Poor", "Fair"], "Fair", "Poor"].sort(inScaleOrder(scale));
  const words = given.map((score) => scoreInWords(score, scale));
  expect(words).toEqual(["Poor", "Poor to Fair", "Fair", "Good", "don’t know"]);
  expect(scoreInWords([3, 10], scale)).toBe("Fair to Good");
  expect(histogram(scale, [[3, 10]]).bars).toEqual([
    { score: 0, count: 0 },
    { score: 3, count: 1 },
    { score: 10, count: 1 },
  ]);
});

test("opening or revealing a round brings it up on the projector, and closing one does not", () => {
  const older = { id: 1, state: "open" as const, revision: 3 };
  const newer = { id: 2, state: "open" as const, revision: 4 };
  const closed = { ...older, state: "closed" as const, revision: 5 };
  const revealed = { ...older, state: "revealed" as const, revision: 6 };
  expect(newlyShownRound([older], [older, newer])).toBe(newer);
  expect(newlyShownRound([older, newer], [closed, newer])).toBeUndefined();
  expect(newlyShownRound([closed, newer], [revealed, newer])).toBe(revealed);
});

test("a round may rank any part of the tree that has several members", () => {
  const criteria = ["a", "b", "c"].map((id) => ({ id, worst: 0, best: 1 }));
  const objectives = [
    { id: "all", members: ["pair", "lone"] },
    { id: "pair", members: ["a", "b"] },
    { id: "lone", members: ["c"] },
  ];
  expect(rankableParts({ criteria, objectives }).map(({ value }) => value)).toEqual([
    "all",
    "pair",
  ]);
  expect(rankableParts({ criteria }).map(({ value }) => value)).toEqual([""]);
});
