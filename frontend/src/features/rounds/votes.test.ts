import { expect, test } from "vitest";
import { leaderOf, type Motion, meritInWords, moneyInWords, splitInWords } from "./votes";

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

test.each([
  [19, 0, 19, "Better value than any other project"],
  [4, 15, 19, "Worse value than 78 % of projects"],
  [0, 6, 19, "Worse value than 31 % of projects, better than none"],
  [200, 1, 599, "Better value than 33 % of projects, worse than <1 %"],
])("ahead of %d and behind %d of %d", (ahead_of, behind, others, words) => {
  const merit = { criterion: "c", name: "C", score: "0", ahead_of, behind, others };
  expect(meritInWords(merit, true).replaceAll("\u00a0", " ")).toBe(words);
});

test("what is left to commit has its unit once", () => {
  const money = [{ name: "Staff time", unit: "weeks", budget: 110, left: 48 }];
  const motion = { money, outcomes: [], outcome: null } as unknown as Motion;
  expect(moneyInWords(motion)).toBe("48 of 110\u00a0weeks left to commit");
});
