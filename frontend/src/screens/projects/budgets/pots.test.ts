import { expect, test } from "vitest";
import type { Pot, Rule } from "@/api/types";
import { same } from "../draft/merge";
import { sample } from "../sheet/sample";
import type { SheetProject } from "../sheet/sheet";
import { renameValues } from "../tags/tagValues";
import {
  blankRow,
  nameAfter,
  pastedAmounts,
  potRowsOf,
  potsOf,
  rowsFlaw,
  titleOf,
} from "./potRows";
import { obstacleToPots, unpayable } from "./pots";

const periods = ["2027", "2028", "2029"];
const sheet = sample({ periods });
const POTS: Pot[] = [
  { id: "South", budget: 2, tags: { Region: "South", Green: "yes" } },
  { id: "2027", budget: 3, periods: ["2027"] },
  { id: "North", budget: 1, tags: { Region: "North", Green: "yes" } },
  { id: "2029", budget: 4, periods: ["2029"] },
  { id: "a", name: "Loan 2028", budget: 5, periods: ["2028", "2029"] },
  { id: "b", name: "Loan 2029", budget: 6, periods: ["2029"] },
  { id: "gift", budget: 7, projects: ["P1"] },
];

test("a new pot is named for its projects, until it has a name of its own", () => {
  const ticked = sample();
  Object.assign(ticked.projects[0]?.tags ?? {}, { "Green loan": "x" });
  const named = (name: string, from: Record<string, string>, tags: Record<string, string>) => {
    const row = blankRow([], { name, tags: from });
    return nameAfter(row, { ...row, tags }, ticked);
  };
  expect(named("General", {}, { "Green loan": "x" })).toBe("Green loan");
  expect(named("", {}, { Region: "North" })).toBe("Region North");
  expect(named("Region North", { Region: "North" }, {})).toBe("General");
  expect(named("Gift", {}, { Region: "North" })).toBe("Gift");
});

test("pots that differ in one thing are one sentence, which gives the same pots back", () => {
  const rows = potRowsOf(POTS, periods);
  expect(rows.map(titleOf)).toEqual([
    "One pot for each Region",
    "One pot for each period",
    "Loan, one for each period",
    "gift",
  ]);
  expect(rows[2]?.series).toEqual({ by: "period", carried: true });
  expect(same(potsOf(rows, sheet, POTS), POTS)).toBe(true);
});

test.each([
  [false, [["2027"], ["2028"]]],
  [true, [periods, ["2028", "2029"]]],
])("yearly budgets with carry-over %s", (carried, spans) => {
  const amounts = new Map(Object.entries({ 2027: 1, 2028: 2, 2029: null }));
  const row = blankRow([], { series: { by: "period", carried }, amounts });
  expect(potsOf([row], sheet).map((pot) => pot.periods)).toEqual(spans);
});

test("a flaw names its pot", () => {
  const series = (North: number) =>
    blankRow([], { series: { by: "tag", tag: "Region" }, amounts: new Map([["North", North]]) });
  expect(rowsFlaw([series(-1)], sheet)).toContain("each Region: give the amount for North");
  expect(rowsFlaw([series(1), series(2)], sheet)).toContain("Two pots are called “North”");
  expect(rowsFlaw([blankRow([])], sheet)).toBe("Pot 1: give it a name.");
});

test.each([
  ["Region\tAmount\nsouth\t€2M\nNorth\t1,500\n", { South: 2e6, North: 1500 }, "Pasted 2 amounts."],
  ["South\tNorth\n2\t1", { South: 2, North: 1 }, "Pasted 2 amounts."],
  ["1\r\n2\r\n3\r\n", { North: 1, South: 2 }, "There is no pot for “3”."],
  ["Nord\t1\nSüd\t2", {}, "There is no pot for “Nord” and “Süd”."],
  ["North\tsoon\nSouth\t2", { South: 2 }, "Not a number: “soon” for North."],
])("amounts are pasted by name, or else in order: %j", (text, amounts, note) => {
  const pasted = pastedAmounts(text, ["East", "North", "South"], "North", "EUR");
  expect(Object.fromEntries(pasted.amounts)).toEqual(amounts);
  expect(pasted.notes.at(-1)).toBe(note);
});

test("a project is unpayable only if every option and start has spending that no pot may pay", () => {
  const project = (
    id: string,
    cost: SheetProject["costs"][string],
    rest: Partial<SheetProject> = {},
  ) => ({
    ...{ id, tags: {}, scores: {}, costs: { cost } },
    ...rest,
  });
  const projects = [
    project("early", 5),
    project("flexible", 5, { starts: periods }),
    project("long", { profile: [1, 1] }, { starts: ["2028"] }),
    project("pauses", { profile: [0, 1] }),
    project("unread", "soon"),
    project("tiers", 0, { options: [project("free", 0), project("dear", 9)] }),
  ];
  const resource = { id: "cost", pots: [{ id: "x", budget: 9, periods: ["2028"] }] };
  expect(unpayable(resource, { ...sheet, projects }).map(({ id }) => id)).toEqual([
    "early",
    "long",
  ]);
});

test("a synergy's cost stands in the way of pots", () => {
  const synergy = (cost: number): Rule => ({
    kind: "synergy",
    projects: ["P1", "P2"],
    costs: { cost },
  });
  expect(obstacleToPots({ id: "cost" }, sample({ rules: [synergy(-5)] }))).toContain(
    "Roof and Bridge",
  );
  expect(obstacleToPots({ id: "cost" }, sample({ rules: [synergy(0)] }))).toBeNull();
});

test("pots, rules and official weights follow a tag's value to its new name", () => {
  const emphasis = { tag: "Region", factors: { North: 2, South: 3 } };
  const before = sample({
    objectives: [{ id: "all", members: ["safety"], emphasis }],
    resources: [{ id: "cost", pots: [{ id: "North", budget: 1, tags: { Region: "North" } }] }],
    rules: [{ kind: "count", tags: { Region: "North" }, min: 1 }],
  });
  const after = renameValues(before, "Region", new Map([["North", "Hills"]]));
  const tags = { Region: "Hills" };
  expect([after.projects[0], after.rules[0]]).toMatchObject([{ tags }, { tags }]);
  expect(after.resources[0]?.pots).toEqual([{ id: "North", name: "Hills", budget: 1, tags }]);
  expect(after.objectives?.[0]?.emphasis?.factors).toEqual({ Hills: 2, South: 3 });
  const joined = renameValues(before, "Region", new Map([["South", "North"]]));
  expect(joined.objectives?.[0]?.emphasis?.factors).toEqual({ North: 2 });
});
