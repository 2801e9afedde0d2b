import { expect, test } from "vitest";
import { type Column, columnsOf, copiedText, shownText } from "./columns";
import { fill } from "./filling";
import { flawsOf } from "./flaws";
import { costText, readCost } from "./parsing";
import { columnsIn, sample, typed } from "./sample";
import { readStarts, startsText } from "./starts";

const YEARS = ["2027", "2028", "2029"];
const FISCAL = ["2027-28", "2028-29", "2029-30"];

test.each([
  ["600 then 400", [600, 400]],
  ["1,5;2,5", [1.5, 2.5]],
  ["1.250; 0,5", [1250, 0.5]],
  [
    "90-120k; 40 ± 10",
    [
      [90_000, 120_000],
      [30, 50],
    ],
  ],
  ["; -; 5;", [0, 0, 5]],
  ["-5 to -2 then -1", [[-5, -2], -1]],
])("%s is a profile, and its text reads the same again", (text, profile) => {
  expect(readCost(text, null)).toEqual({ profile });
  expect(readCost(costText({ profile }), null)).toEqual({ profile });
});

test("one amount is no profile, and one bad amount spoils a profile", () => {
  const read = ["600;", "1,5", "600; soon", ";"].map((text) => readCost(text, null));
  expect(read).toEqual([600, 1.5, null, null]);
});

test("an amount with two meanings in a profile is noted, and survives a copy", () => {
  const sheet = sample({ periods: YEARS });
  const columns = columnsIn(sheet).slice(1, 2);
  const { notes } = fill(sheet, [["5; 120.000"]], { projects: ["P1"], columns });
  expect(notes.get("Cost")).toContain("120,000");
  const [roof] = typed(sheet, "P1", "Cost", "1.2340; 5").projects;
  expect(roof && readCost(columns[0]?.text(roof) ?? "", "EUR")).toEqual({ profile: [1.234, 5] });
});

test.each([
  [YEARS, "2029 2027", ["2027", "2029"], "2027, 2029"],
  [YEARS, "2027-2028", ["2027", "2028"], "2027, 2028"],
  [YEARS, "Any", YEARS, "2027–2029"],
  [FISCAL, "2027-28", ["2027-28"], "2027-28"],
  [FISCAL, "2027-28-2029-30", FISCAL, "2027-28 to 2029-30"],
  [["Q1, 27", "Q2, 27"], "q2, 27; q1, 27", ["Q1, 27", "Q2, 27"], "Q1, 27; Q2, 27"],
])("among %j, starts may be typed as %s", (periods, text, starts, shown) => {
  expect(readStarts(text, periods)).toEqual(starts);
  expect(startsText(starts, periods)).toBe(shown);
});

test("a start that is no period, and a profile without periods, are flaws of their cells", () => {
  const late = typed(sample({ periods: YEARS }), "P1", "May start in", "2027, 2031");
  const early = typed(sample(), "P1", "Cost", "1; 2");
  const [starts, costs] = [late, early].map((sheet) =>
    flawsOf(sheet, columnsIn(sheet), sheet, []).cells.get("P1"),
  );
  expect(starts?.get("starts")).toContain("“2027, 2031” is not among the periods");
  expect(costs?.get("costs.cost")).toContain("there are no periods");
});

test("a start from which the profile would pass the last period is kept, but not shown", () => {
  const periods = ["2027", "2028", "2029"];
  const column = columnsOf(sample({ periods }), []).find(({ kind }) => kind === "starts") as Column;
  const row = {
    id: "P",
    tags: {},
    scores: {},
    starts: periods,
    costs: { cost: { profile: [1, 1] } },
  };
  expect([shownText(column, row), copiedText(column, row)]).toEqual(["2027, 2028", "2027–2029"]);
  expect(shownText(column, { ...row, starts: ["2029"] })).toBe("2029");
});
