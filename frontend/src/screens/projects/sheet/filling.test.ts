import { expect, test } from "vitest";
import { readBlock } from "@/ui/clipboard";
import { arrange } from "../grid/rows";
import { blockText, fill } from "./filling";
import { flawsOf } from "./flaws";
import { columnsIn, sample, typed } from "./sample";

const sheet = sample();
const columns = columnsIn(sheet);

test("the clipboard's quotes, line ends and blank cells survive a round trip", () => {
  const rows = [
    ['"Quoted"', "two\nlines", ""],
    ['6" pipe', "", "tab\there"],
  ];
  expect(readBlock(`${blockText(rows)}\r\n`)).toEqual(rows);
});

test("a paste keeps and reports what it cannot read, and counts what has no column", () => {
  const block = [["lots", "3-5", "extra"]];
  const filling = fill(sheet, block, { projects: ["P1"], columns: columns.slice(1, 3) });
  expect(filling.sheet.projects[0]).toMatchObject({
    costs: { cost: "lots" },
    scores: { safety: [3, 5] },
  });
  expect(filling.unread).toEqual([{ project: "P1", column: "costs.cost" }]);
  expect(filling.leftOut).toBe(1);
});

test("a new project never takes the id of one that an earlier phase had", () => {
  const filling = fill(sheet, [["Pier"], [""], ["Park"]], {
    projects: [],
    columns,
    retired: ["P7"],
  });
  expect(filling.added).toEqual(["P8", "P9"]);
});

test("the server's flaw stays at its cell until that cell changes", () => {
  const verdict = [{ field: "projects[1].costs.cost", cause: "is too fine (project 'P2')" }];
  const causeIn = (now: typeof sheet) =>
    flawsOf(now, columns, sheet, verdict).cells.get("P2")?.get("costs.cost");
  expect(causeIn({ ...sheet, projects: sheet.projects.slice(1) })).toBe("This is too fine.");
  expect(causeIn(typed(sheet, "P2", "Cost", "7"))).toBeUndefined();
});

test("ranges sort by their middle and blanks last, and a search ignores accents", () => {
  const { projects } = typed(sheet, "P1", "Waiting", "");
  const ids = (search: string, sort: string | null) =>
    arrange({ ...sample(), projects }, columns, { search, sort }).map(({ id }) => id);
  expect(ids("", "scores.wait")).toEqual(["P2", "P3", "P1"]);
  expect(ids("", "-scores.wait")).toEqual(["P3", "P2", "P1"]);
  expect(ids("south cafe", null)).toEqual(["P3"]);
});
