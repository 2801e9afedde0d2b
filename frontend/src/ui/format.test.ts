import { expect, test } from "vitest";
import { formatAmount, formatCoreIndex, formatNumber, formatRange, formatRounded } from "./format";

const plain = (text: string) => text.replaceAll("\u00a0", " ");

test.each([
  [0, "0 %"],
  [0.004, "<1 %"],
  [0.125, "13 %"],
  [0.9951, ">99 %"],
  [1, "100 %"],
])("a core index of %d reads %s", (index, text) => {
  expect(plain(formatCoreIndex(index))).toBe(text);
});

test("no share of the portfolios but none and all reads 0 % or 100 %", () => {
  for (let holding = 1; holding < 4000; holding++) {
    expect(["0 %", "100 %"]).not.toContain(plain(formatCoreIndex(holding / 4000)));
  }
});

test.each([
  [109200, "EUR", "€109,200"],
  [-12.5, "USD", "−$12.50"],
  [40, "SEK", "40 SEK"],
  [14, "months", "14 months"],
  [3.25, null, "3.25"],
])("%d %s reads %s", (amount, unit, text) => {
  expect(plain(formatAmount(amount, unit))).toBe(text);
});

test("amounts read together share a magnitude, unless one would vanish in it", () => {
  expect(plain(formatRounded(780_000, "EUR", 3_310_000))).toBe("€0.78 M");
  expect(plain(formatRounded(900, "EUR", 3_310_000))).toBe("€900");
  expect(plain(formatRounded(25_810_000, "EUR", 38_316_120))).toBe("€25.8 M");
  expect(plain(formatRounded(2.5e9, "EUR"))).toBe("€2.50 bn");
});

test.each([
  [999_960, "$999,960"],
  [999_940_000, "$999.9 M"],
  [999_951_568, "$1.00 bn"],
  [-999_951_568, "−$1.00 bn"],
])("a total of %d, just under the next magnitude, reads %s", (amount, text) => {
  expect(plain(formatRounded(amount, "USD"))).toBe(text);
});

test("a small number never reads as zero", () => {
  expect(formatNumber(0.00042)).toBe("0.00042");
  expect(formatNumber(-0)).toBe("0");
});

test("a range keeps its dash apart from minus signs", () => {
  expect(formatRange(40, 44)).toBe("40–44");
  expect(formatRange(-4, 2)).toBe("−4 to 2");
  expect(formatRange(6, 6)).toBe("6");
});
