import { expect, test } from "vitest";
import { leaderOf } from "./votes";

function tally(fund: number, drop: number, abstain: number) {
  const counts = { fund, drop, abstain };
  const choices = ["fund", "drop", "abstain"] as const;
  return choices.map((choice) => ({ choice, label: choice, votes: counts[choice] }));
}

test("a vote is led by the most votes, abstentions aside, and a tie by nothing", () => {
  expect(leaderOf(tally(1, 2, 9))?.choice).toBe("drop");
  expect(leaderOf(tally(2, 2, 1))).toBeUndefined();
  expect(leaderOf(tally(0, 0, 3))).toBeUndefined();
});
