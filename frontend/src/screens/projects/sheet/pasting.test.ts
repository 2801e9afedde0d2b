import { expect, test } from "vitest";
import { readBlock } from "@/ui/clipboard";
import { fill } from "./filling";
import { headedColumns, namedProjects, placeBlock } from "./pasting";
import { columnsIn, sample } from "./sample";

const sheet = sample();
const columns = columnsIn(sheet);

/** Each project's name and waiting time after a paste at that row and column, or the refusal. */
function pasted(text: string, top = 0, left = 0) {
  const placed = placeBlock(sheet, readBlock(text), {
    rows: sheet.projects.slice(top),
    columns,
    left,
  });
  if (typeof placed === "string") return placed;
  const { projects } = fill(sheet, placed.block, placed).sheet;
  return projects.map(({ name, scores }) => `${name} ${scores.wait}`);
}

test("rows under headings go by column name and project name", () => {
  const block = [
    ["1", "café"],
    ["2", "Pier"],
  ];
  const headed = headedColumns(["waiting", "Project"], columns) ?? [];
  expect(headed.map((column) => column?.key)).toEqual(["scores.wait", "name"]);
  expect(namedProjects(sheet, block, headed)).toEqual(["P3", undefined]);
  expect(headedColumns(["Safety", "100", "4"], columns)).toBeNull();
});

test.each([
  "Project name\tWaiting\nCafé\t1\nBridge\t5",
  "Note\tSafety\tWaiting\tScheme\nlate\t3\t1\tcafé\nsoon\t3\t5\tBridge",
  "Ref\tWaiting\nP3\t1\nP2\t5",
  "Café\t200\t3\t1\nBridge\t300\t3\t5",
])("names are found by what the cells hold, whatever their heading: %j", (text) => {
  expect(pasted(text)).toEqual(["Roof 12", "Bridge 5", "Café 1"]);
});

test("names that match nothing are refused, unless they are pasted as new projects", () => {
  const text = "Scheme\tWaiting\nPier\t1";
  expect(pasted(text)).toMatch(/^Nothing under “Scheme” is the name of a project/);
  expect(pasted(text, 3)).toEqual(["Roof 12", "Bridge 2,4", "Café 9", "Pier 1"]);
});

test("scores with no names go from the cursor down", () => {
  expect(pasted("Waiting\n1\n5", 1)).toEqual(["Roof 12", "Bridge 1", "Café 5"]);
  expect(pasted("1\n5", 0, 3)).toEqual(["Roof 1", "Bridge 5", "Café 9"]);
});
