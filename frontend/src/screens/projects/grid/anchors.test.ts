import { expect, test } from "vitest";
import { merge } from "../draft/merge";
import { removeCriterion, removeProjects } from "../sheet/edits";
import { fill } from "../sheet/filling";
import { columnsIn, sample, typed } from "../sheet/sample";
import type { Sheet } from "../sheet/sheet";
import { anchorAt, locate } from "./anchors";

const sheet = sample();
const layoutOf = (each: Sheet, blankUid = "blank") => ({
  rows: each.projects,
  columns: columnsIn(each),
  blankUid,
});

test("a cell follows its project and its column when others go", () => {
  const anchor = anchorAt({ row: 1, column: 3 }, layoutOf(sheet));
  const after = removeCriterion(removeProjects(sheet, ["P1"]), "safety");
  expect(locate(anchor, layoutOf(after))).toEqual({ row: 0, column: 2 });
});

test("a cell whose project or column has gone is nowhere", () => {
  const anchor = anchorAt({ row: 1, column: 3 }, layoutOf(sheet));
  expect(locate(anchor, layoutOf(removeProjects(sheet, ["P2"])))).toBeNull();
  expect(locate(anchor, layoutOf(removeCriterion(sheet, "wait")))).toBeNull();
});

test("the blank row stays blank when someone else adds a project, and then becomes one's own", () => {
  const anchor = anchorAt({ row: 3, column: 1 }, layoutOf(sheet));
  const theirs = typed(sheet, undefined, "Project", "Park");
  expect(locate(anchor, layoutOf(theirs))?.row).toBe(4);
  const mine = fill(sheet, [["Pier"]], { projects: [], columns: columnsIn(sheet), uid: "blank" });
  const both = merge(sheet, mine.sheet, theirs).theirWay;
  expect(both.projects[locate(anchor, layoutOf(both, "next"))?.row ?? -1]?.name).toBe("Pier");
});
