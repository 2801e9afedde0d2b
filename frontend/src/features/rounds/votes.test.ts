import { expect, test } from "vitest";
import { leaderOf, splitInWords } from "./votes";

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

test("a lead that Drop owes to a split among the options is pointed out", () => {
  const gold = { choice: "fund", option: "gold", label: "Gold", votes: 2 } as const;
  expect(splitInWords([gold, ...tally(2, 3, 0)])).toContain("leads with 3, but 4 voted to fund");
  expect(splitInWords([gold, ...tally(2, 5, 0)])).toBeUndefined();
  expect(splitInWords([gold, ...tally(4, 3, 0)])).toBeUndefined();
});
