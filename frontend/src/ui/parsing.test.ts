import { expect, test } from "vitest";
import { formatAmount, formatInFull, formatRounded } from "./format";
import { interpret, numberReader, parseNumber, unambiguous } from "./parsing";

test.each([
  ["", null],
  ["2,5", 2.5],
  ["0,125", 0.125],
  ["1,250,000.5", 1250000.5],
  ["1 250 000", 1250000],
  ["−3", -3],
  ["900k", 900_000],
  ["3 5", Number.NaN],
  ["0x10", Number.NaN],
  ["1.2.3", Number.NaN],
  ["1e999", Number.NaN],
])("typing %j means %d", (text, number) => {
  expect(parseNumber(text)).toBe(number);
});

test.each([
  ["900k", "EUR", 900_000],
  ["2.5M", "EUR", 2_500_000],
  ["£2.5m", "GBP", 2_500_000],
  ["2,5 M€", "EUR", 2_500_000],
  ["1 200 kEUR", "EUR", 1_200_000],
  ["-€1.1 bn", "EUR", -1_100_000_000],
  ["$4.35K", "CAD", 4350],
  ["€900k", "€", 900_000],
  ["900 SEK", "SEK", 900],
  ["900k", "ZMW", 900_000],
  ["5 m", "m", 5],
])("%j in %s is %d", (text, unit, number) => {
  expect(parseNumber(text, unit)).toBe(number);
});

test.each([
  ["$900", "EUR"],
  ["900 DKK", "SEK"],
  ["€900", null],
  ["900k", "kEUR"],
  ["2.5M", "M€"],
  ["3m", "months"],
  ["3m", null],
  ["2kk", "EUR"],
  ["k", "EUR"],
  ["€", "EUR"],
])("nothing is guessed from %j in %s", (text, unit) => {
  expect(parseNumber(text, unit)).toBeNaN();
});

test.each(["EUR", "CAD", "SEK", "€", null])("an amount shown in %s can be typed back", (unit) => {
  for (const amount of [-12.5, 109_200, 2_860_000, 2.5e9]) {
    expect(parseNumber(formatAmount(amount, unit), unit)).toBe(amount);
    expect(parseNumber(formatRounded(amount, unit), unit)).toBe(amount);
  }
});

test.each([1e-7, 0.1 + 0.2, 1.234, -1234.5678, 3_310_000])(
  "a field loses no digit of %d",
  (number) => {
    expect(parseNumber(formatInFull(number))).toBe(number);
  },
);

test.each([
  ["120.000", "EUR", 120_000, "“120.000” is read as 120,000: the point separates thousands."],
  ["120.000", "days", 120, "“120.000” is read as 120: the point marks decimals."],
  ["1,234", null, 1234, "“1,234” is read as 1,234: the comma separates thousands."],
  ["120,000", "EUR", 120_000, undefined],
  ["2,5", "EUR", 2.5, undefined],
])("the user is told how %j in %s is read, if there is doubt", (text, unit, value, note) => {
  expect(interpret(text, unit, numberReader(unit))).toEqual({ value, note });
});

test("money with three decimals is not read back as thousands", () => {
  expect(parseNumber(unambiguous(formatInFull(1.125), "EUR"), "EUR")).toBe(1.125);
});
