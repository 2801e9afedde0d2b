import { expect, test } from "vitest";
import type { Comparison } from "./queries";
import { doubtsInWords, lossesInWords, lossFigure } from "./wording";

const proven = (loss: number) => ({ at_least: loss, at_most: loss });
const plain = (text: string) => text.replace(/\s/g, " ");

test("a ceiling is marked and rounded up, and no loss is rounded to nothing", () => {
  expect(plain(lossFigure(proven(0.321), 10))).toBe("3.2 %");
  expect(plain(lossFigure({ at_least: 0.1, at_most: 0.321 }, 10))).toBe("≤ 3.3 %");
  expect(plain(lossFigure(proven(0.001), 10))).toBe("<0.1 %");
});

test("a compromise with a gap is called an estimate, with its floor", () => {
  const found = {
    gap: 0.055,
    value: 10,
    views: [],
    funds_proven: true,
    under_compromise: proven(0.32),
    under_proposal: proven(0.32),
  } as unknown as Comparison;
  expect(lossesInWords(found)).toContain("None was found that does better.");
  expect(plain(doubtsInWords(found).join())).toContain("below 2.6 %");
  expect(doubtsInWords({ ...found, gap: 0 })).toEqual([]);
});

test("a decision that does not fit is not called the better one, and choices are taken as given", () => {
  const found = {
    gap: 0,
    value: 10,
    views: [],
    funds_proven: true,
    proposal_fits: false,
    chosen_count: 2,
    under_compromise: proven(0),
    under_proposal: proven(0),
  } as unknown as Comparison;
  expect(lossesInWords(found)).toContain("The decision breaks a budget or a rule");
  expect(plain(doubtsInWords(found).join())).toContain("choice on 2 projects as given");
});

test("a loss above the whole value is a multiple of it, not a percentage", () => {
  expect(lossFigure({ at_least: 12, at_most: 21.3 }, 10)).toBe("≤\u00a02.2\u00a0times");
});

test("where no view loses, no share of 0 is given", () => {
  const found = { gap: 0, value: 10, under_compromise: proven(0), under_proposal: proven(0) };
  expect(lossesInWords(found as Comparison)).toBe(
    "Under the recommended portfolio, no view that counts loses anything. No portfolio does better.",
  );
});
