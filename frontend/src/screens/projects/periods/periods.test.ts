import { expect, test } from "vitest";
import type { Pot } from "@/api/types";
import { labelOf } from "@/model/labels";
import { sample } from "../sheet/sample";
import type { Sheet, SheetProject } from "../sheet/sheet";
import {
  delayedIn,
  lostWithPeriods,
  periodAfter,
  periodBefore,
  periodNotices,
  setPeriods,
  tooLateFor,
  withoutPeriods,
} from "./periods";

const periods = ["A", "B", "C"];
const yearly = (carried: boolean): Pot[] =>
  periods.map((id, place) => ({ id, budget: 10, periods: carried ? periods.slice(place) : [id] }));

function planned(pots: Pot[]): Sheet {
  const project = (id: string, starts: string[], cost: SheetProject["costs"][string]) => ({
    ...{ id, starts, tags: {}, scores: {} },
    costs: { cost },
  });
  const projects = [
    project("any", periods, 1),
    project("long", ["B"], { profile: [1, [2, 3]] }),
    project("last", ["C"], 1),
  ];
  return sample({ periods, delay_loss: 0.1, projects, resources: [{ id: "cost", pots }] });
}

/** "A>X" renames, and "+D" adds. */
const rowsOf = (...specs: string[]) =>
  specs.map((spec, key) => {
    const [was = "", name = was] = spec.split(">");
    return was.startsWith("+") ? { key, name: was.slice(1) } : { key, was, name };
  });
const spans = ({ resources }: Sheet) =>
  resources[0]?.pots?.map((pot) => `${labelOf(pot)}:${pot.periods?.join("")}`).join(" ");
const starts = ({ projects }: Sheet) => projects.map((each) => each.starts?.join("")).join(" ");

test("starts and pots follow periods that shift their names", () => {
  const [before, rows] = [planned(yearly(true)), rowsOf("A>B", "B>C", "C>D")];
  const after = setPeriods(before, rows, 0.1);
  expect([spans(after), starts(after)]).toEqual(["B:BCD C:CD D:D", "BCD C D"]);
  expect(periodNotices(before, rows, after)).toEqual([]);
});

test.each([
  [true, "A:ABCD B:BCD C:CD"],
  [false, "A:A B:B C:C"],
])("money reaches a new period only if it carries over: %s", (carried, expected) => {
  const [before, rows] = [planned(yearly(carried)), rowsOf("A", "B", "C", "+D")];
  const after = setPeriods(before, rows, 0);
  expect([spans(after), starts(after)]).toEqual([expected, "ABCD B C"]);
  expect(periodNotices(before, rows, after)).toEqual(["cost has no pot of its own for D yet."]);
});

test("an earlier period gets no later money, and no project moves to it", () => {
  const [before, rows] = [planned(yearly(true)), rowsOf("+Z", "A", "B", "C")];
  before.projects.push({ id: "first", tags: {}, scores: {}, costs: { cost: 1 } });
  const after = setPeriods(before, rows, 0);
  expect([spans(after), starts(after)]).toEqual(["A:ABC B:BC C:C", "ZABC B C A"]);
  expect(periodNotices(before, rows, after)).toEqual(["cost has no pot of its own for Z yet."]);
  const names = ["2027", "Year 10", "2009/10", "Year 0", "Now"];
  expect(names.map(periodBefore)).toEqual(["2026", "Year 9", "2008/09", "", ""]);
});

test("a removed period takes its pot, and what else it costs is named", () => {
  const [before, rows] = [planned(yearly(true)), rowsOf("A", "B")];
  const after = setPeriods(before, rows, 0);
  expect([spans(after), starts(after)]).toEqual(["A:AB B:B", "AB B B"]);
  expect(periodNotices(before, rows, after)).toEqual([
    "cost loses the pot C, with 10.",
    "Left with no start, and moved to the nearest period: last.",
    "1 project will have fewer starts.",
    "Too long to end by B, and to be fixed in the grid: long.",
  ]);
});

test("without periods, profiles are totals and yearly pots are one budget", () => {
  const before = planned(yearly(false));
  before.rules = [{ kind: "requires", project: "last", needs: ["any"], finished: true }];
  const after = withoutPeriods(before);
  expect(after.resources).toEqual([{ id: "cost", budget: 30 }]);
  expect(after.projects[1]?.costs).toEqual({ cost: [3, 4] });
  expect(JSON.stringify(after)).not.toMatch(/periods|starts|finished|delay_loss/);
  expect(lostWithPeriods(before)).toHaveLength(5);
});

test("rules that the periods cannot hold are noticed", () => {
  const sheet = planned([]);
  expect(tooLateFor("last", ["any", "long"], sheet)).toEqual(["long"]);
  const synergy = { kind: "synergy" as const, projects: ["any", "last"], scores: { safety: 1 } };
  expect(delayedIn(synergy, sheet)).toBe("any");
  expect(delayedIn(synergy, { ...sheet, delay_loss: 0 })).toBeUndefined();
});

test("a new period is named after the last, where that is a count", () => {
  const names = ["2029", "FY 2027/28", "Year 09", "Q4 2027", "Later"];
  expect(names.map(periodAfter)).toEqual(["2030", "FY 2028/29", "Year 10", "", ""]);
});
