import { expect, test } from "vitest";
import { sharedLink } from "@/features/rounds/room";
import { histogram } from "@/features/rounds/tallies";
import { answersPerProject, suggestedShare } from "./round/ScoresScope";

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
