import { expect, test } from "vitest";
import type { Criterion, Rule } from "@/api/types";
import { readBlock } from "@/ui/clipboard";
import { arrange } from "../grid/rows";
import { copiedText } from "./columns";
import { putCriterion, removeCriterion, removeResource } from "./edits";
import { blockText, fill } from "./filling";
import { flawsOf } from "./flaws";
import { mandatoryIn, setMandatory } from "./mandatory";
import {
  keepOnlyOption,
  removeOptions,
  removeRows,
  withNewOption,
  withOptionMoved,
  withProject,
} from "./options";
import { placeBlock } from "./pasting";
import { optionKey } from "./references";
import { rowLabel, rowsOf } from "./rows";
import { columnsIn, sample, typed } from "./sample";
import { scaledScore, withScaledVersions } from "./scaling";
import { type Sheet, totalCost } from "./sheet";

const SLATE = optionKey("P1", "slate");
const COST = { id: "cost" };

/** Roof has the options Full and Slate. */
function roofed(replaced: Partial<Sheet> = {}): Sheet {
  const sheet = withProject(sample(replaced), "P1", (each) => withNewOption(each, "slate"));
  const cells = { Project: "Slate", Cost: "400", Safety: "Good", Waiting: "3-5" };
  return Object.entries(cells).reduce((so, cell) => typed(so, SLATE, ...cell), sheet);
}

function pasted(sheet: Sheet, block: string[][], top: number, left = 0) {
  const cursor = { rows: rowsOf(sheet).slice(top), columns: columnsIn(sheet), left };
  const placed = placeBlock(sheet, block, cursor);
  if (typeof placed === "string") throw new Error(placed);
  return fill(sheet, placed.block, placed);
}

const labels = (sheet: Sheet) => rowsOf(sheet).map(rowLabel);
const copied = (sheet: Sheet) =>
  rowsOf(sheet).map((row) => columnsIn(sheet).map((column) => copiedText(column, row)));

test("a project that gets options and loses them again is as it was", () => {
  expect(labels(roofed())).toEqual(["Roof", "Roof (Full)", "Roof (Slate)", "Bridge", "Café"]);
  expect(removeOptions(roofed(), "P1", ["slate"])).toStrictEqual(sample());
  expect(removeOptions(roofed(), "P1", ["slate", "full"])).toStrictEqual(sample());
  expect(keepOnlyOption(roofed(), "P1", "full")).toStrictEqual(sample());
});

test("rules go with a removed option, and pass to the project from the one that is kept", () => {
  const rules: Rule[] = [
    { kind: "exclude", project: "P1", option: "full" },
    { kind: "include", project: "P1", option: "slate" },
  ];
  const sheet = roofed({ rules });
  expect(removeOptions(sheet, "P1", ["full"]).rules).toEqual([rules[1]]);
  expect(keepOnlyOption(sheet, "P1", "slate").rules).toEqual([{ kind: "include", project: "P1" }]);
  expect(typed(sheet, SLATE, "Project", "Tile").rules).toEqual(rules);
});

test("removing a project's row takes its options, and an option's row only itself", () => {
  const rows = rowsOf(roofed());
  expect(labels(removeRows(roofed(), rows.slice(0, 2)))).toEqual(["Bridge", "Café"]);
  expect(labels(removeRows(roofed(), rows.slice(1, 2)))).toContain("Roof (Slate)");
  expect(labels(removeRows(roofed(), rows.slice(2, 4)))).toEqual(["Roof", "Café"]);
});

test("a project is asked for once, at its costliest option and over all periods", () => {
  expect(totalCost(roofed().projects, COST)).toBe(900);
  expect(totalCost(typed(roofed(), SLATE, "Cost", "400; 50-60").projects, COST)).toBe(960);
});

test("options stay under their project in a sort, and find it in a search", () => {
  const sheet = roofed();
  const shown = (search: string, sort: string | null) =>
    rowsOf(sheet, arrange(sheet, columnsIn(sheet), { search, sort })).map(({ name }) => name);
  expect(shown("", "costs.cost")).toEqual(["Café", "Bridge", "Roof", "Full", "Slate"]);
  expect(shown("slate north", null)).toEqual(["Roof", "Full", "Slate"]);
});

test("changes to criteria and resources reach every option", () => {
  const sheet = roofed();
  const renamed = putCriterion(sheet, sheet.criteria[0] as Criterion, new Map([["Good", 7]]));
  const [roof] = removeResource(removeCriterion(renamed, "wait"), "cost").projects;
  const left = { costs: {}, scores: { safety: 7 } };
  expect(roof?.options?.map(({ costs, scores }) => ({ costs, scores }))).toEqual([left, left]);
});

test("copied rows make the same projects in another sheet, and change nothing in their own", () => {
  const periods = ["2027", "2028", "2029"];
  const mandatory = roofed({ periods, rules: [{ kind: "include", project: "P1" }] });
  const sheet = typed(typed(mandatory, SLATE, "Cost", "1,5-2,5; 3"), "P1", "May start in", "any");
  const block = readBlock(blockText(copied(sheet)));
  expect(block[2]?.slice(0, 2)).toEqual(["↳ Slate", "1.5–2.5 then 3"]);
  expect(pasted(sheet, block, 3).sheet).toEqual(sheet);

  const empty = { ...sheet, projects: [], rules: [] };
  const made = fill(empty, block, { projects: [], columns: columnsIn(sheet) });
  expect(made).toMatchObject({ added: ["P1", "P2", "P3"], addedOptions: 2, refused: [] });
  expect(copied(made.sheet)).toEqual(block);
});

test("options pasted on a plain project join its own costs and scores", () => {
  const { sheet } = pasted(roofed(), [["↳ Slate", "7"]], 3);
  expect(sheet.projects[0]).toEqual(roofed().projects[0]);
  expect(sheet.projects[1]?.options).toMatchObject([
    { name: "Full", costs: { cost: 300 } },
    { name: "Slate", costs: { cost: 7 } },
  ]);
});

test("a headed row finds an option by its full name, and leaves the name alone", () => {
  const { sheet } = pasted(
    roofed(),
    [
      ["Project", "Cost"],
      ["roof (slate)", "7"],
    ],
    4,
  );
  expect(sheet.projects[0]?.options?.[1]).toMatchObject({ name: "Slate", costs: { cost: 7 } });
});

test("a cost pasted on a project with options is reported, and written nowhere", () => {
  const { sheet, refused } = pasted(roofed(), [["1"], ["2"]], 0, 1);
  expect(refused).toMatchObject([{ project: "P1", column: "costs.cost" }]);
  expect(sheet.projects[0]?.costs).toEqual({});
  expect(sheet.projects[0]?.options?.map(({ costs }) => costs.cost)).toEqual([2, 400]);
});

test("the server's flaw stays with its option when that moves", () => {
  const checked = typed(roofed({ periods: ["2027", "2028"] }), SLATE, "Cost", "1; 2");
  const sheet = withProject(checked, "P1", (each) => withOptionMoved(each, "slate", -1));
  const field = "projects[0].options[1].costs.cost.profile[1]";
  const verdict = [{ field, cause: "must be 0 or more (project 'P1')" }];
  const { cells } = flawsOf(sheet, columnsIn(sheet), checked, verdict);
  expect([...cells]).toEqual([[SLATE, new Map([["costs.cost", "This must be 0 or more."]])]]);
});

test("the tick is the rule that includes a project", () => {
  const other: Rule = { kind: "exclude", project: "P1", option: "slate" };
  const sheet = roofed({ rules: [other, { kind: "include", project: "P2" }] });
  const ticked = typed(typed(sheet, "P1", "Mandatory", "X"), "P2", "Mandatory", "");
  expect(ticked.rules).toEqual([other, { kind: "include", id: "include-P1", project: "P1" }]);
  expect(typed(ticked, "P1", "Mandatory", "perhaps")).toEqual(ticked);
});

test("a flat list has no column of ticks or starts", () => {
  const titles = columnsIn(sample()).map(({ title }) => title);
  expect(titles).toEqual(["Project", "Cost", "Safety", "Waiting", "Region", "Description"]);
});

test("scaled versions have that share of each cost and value, and are added once", () => {
  const scale = (sheet: Sheet) =>
    withProject(sheet, "P2", (each) => withScaledVersions(sheet, each));
  const once = scale(typed(sample(), "P2", "Cost", "200; 80-120"));
  expect(once.projects[1]?.options).toMatchObject([
    { name: "Full" },
    { name: "75 %", costs: { cost: { profile: [150, [60, 90]] } } },
    { name: "50 %", scores: { safety: [2, 4], wait: [13, 14] } },
  ]);
  expect(scale(once)).toEqual(once);
});

test.each([
  [{ curve: [{ score: 2, value: 0.8 }] }, 10, 1.25],
  [{ curve: [{ score: 5, value: 0 }] }, 3, 0],
  [{ curve: [{ score: 5, value: 0 }] }, 10, 7.5],
  [{ worst: 20 }, 10, 15],
  [{}, -4, -2],
  [
    { levels: [{ name: "Good", score: 8 }], tolerance: { kind: "percent", amount: 5 } },
    "Good",
    [4, 4],
  ],
  [{}, "unread", "unread"],
])("on %j, half the value of %s is %j", (fields, score, half) => {
  const criterion = { id: "use", worst: 0, best: 10, ...fields } as Criterion;
  expect(scaledScore(score, criterion, 0.5)).toEqual(half);
});

test("a project that must be funded at one option is mandatory, until its tick goes", () => {
  const project = { id: "P", tags: {}, costs: {}, scores: {} };
  const sheet = sample({ rules: [{ kind: "include", project: "P", option: "gold" }] });
  expect(mandatoryIn(sheet)).toEqual(new Set(["P"]));
  expect(setMandatory(sheet, project, true)).toBe(sheet);
  expect(setMandatory(sheet, project, false).rules).toEqual([]);
});
