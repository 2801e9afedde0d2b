import { expect, test } from "vitest";
import { readQuantity, readScore, scoreText } from "./parsing";

const MARKS = {
  unit: "months",
  levels: [
    { name: "So-so", score: 4 },
    { name: "Good", score: 8 },
  ],
};

test.each(["3-5", "3–5", "3..5", "3 to 5", "5-3", "4 ± 1", "4+-1", "4 +/- 25%", "3-5 months"])(
  "%s is the range from 3 to 5",
  (text) => expect(readScore(text, MARKS)).toEqual([3, 5]),
);

test.each([
  ["-3", -3],
  ["1e-3", 0.001],
  ["2,5", 2.5],
  ["-5--3", [-5, -3]],
  ["−5 – 3", [-5, 3]],
  ["0.3 ± 0.1", [0.2, 0.4]],
  ["1.5..2.5", [1.5, 2.5]],
  ["1,000-2,000", [1000, 2000]],
  ["so-so", "So-so"],
  ["so-so-good", ["So-so", "Good"]],
])("%s reads as %j", (text, score) => expect(readScore(text, MARKS)).toEqual(score));

test.each(["3 5", "3-", "1-2-3", "2024-03-05", "4 ± -1", "4 ±", "3 years", "50%", "n/a", ""])(
  "nothing is guessed from “%s”",
  (text) => expect(readScore(text, MARKS)).toBeNull(),
);

test("where the unit is percent, so is the margin", () => {
  expect(readScore("40 % ± 10 %", { unit: "%" })).toEqual([30, 50]);
});

test("an amount may carry its own currency, and no other", () => {
  const texts = ["€1,200", "1 200 EUR", "-€5", "$1,200"];
  expect(texts.map((text) => readQuantity(text, "EUR"))).toEqual([1200, 1200, -5, null]);
});

test.each([
  ["90-120k", [90_000, 120_000]],
  ["€900k–€1.2M", [900_000, 1_200_000]],
  ["100k ± 10k", [90_000, 110_000]],
  ["100k ± 10 %", [90_000, 110_000]],
  ["900-1.2M", null],
  ["90k-120", null],
  ["100k ± 10", null],
  ["100 ± 10k", null],
])("a magnitude is never lost on one end of %s", (text, range) => {
  expect(readScore(text, { unit: "EUR" })).toEqual(range);
});

test.each([[1.234], [[-2, -1]], [[4, 4]], [[1e-7, 0.125]], [["So-so", "Good"]], [["Good", 9]]])(
  "the text of %j reads as the same score",
  (score) => expect(readScore(scoreText(score), MARKS)).toEqual(score),
);
