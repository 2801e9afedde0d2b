import bands from "@vectors/bands.json";
import formats from "@vectors/formats.json";
import merges from "@vectors/merges.json";
import model from "@vectors/model.json";
import numbers from "@vectors/numbers.json";
import programmeMerges from "@vectors/programme_merges.json";
import programmes from "@vectors/programmes.json";
import { expect, test } from "vitest";
import type { Cost, Model, Project, Resource, TimedCost } from "@/api/types";
import { barHeight } from "@/charts/bandGeometry";
import {
  type Basis,
  costRangeOf,
  entriesOf,
  type Override,
  spendingOn,
} from "@/features/decision/choice";
import { entriesIn } from "@/features/decision/entries";
import { agendaOf, chosenIn } from "@/model/agenda";
import { alignProjects, type Band, type Standing } from "@/model/bands";
import { budgetOf, costEnds, countedCost, type Fit } from "@/model/costs";
import { treeRows } from "@/model/objectives";
import { alternativeOf, describeEntry, durationOf, openStarts } from "@/model/plans";
import { MOST_POTS } from "@/screens/projects/budgets/potRows";
import { GREATEST_DEPTH, MOST_OBJECTIVES } from "@/screens/projects/criteria/grouping";
import { merge, same } from "@/screens/projects/draft/merge";
import { MOST_PERIODS } from "@/screens/projects/periods/periods";
import { columnsOf } from "@/screens/projects/sheet/columns";
import { fill } from "@/screens/projects/sheet/filling";
import { MOST_OPTIONS } from "@/screens/projects/sheet/options";
import { scoreReader } from "@/screens/projects/sheet/parsing";
import { selectedBy } from "@/screens/projects/sheet/references";
import { isRecord, sheetOf } from "@/screens/projects/sheet/sheet";
import { centroidWeights } from "@/screens/workshop/compose/proposals";
import { formatAmount, formatCoreIndex, formatCount, formatList, formatRounded } from "@/ui/format";

/** What the app and the server must agree on. tests/vectors/test_vectors.py reads the same files. */

const plain = (text: string) => text.replaceAll("\u00a0", " ");

test.each(numbers.texts)("the meanings of $text", ({ text, unit, point, comma }) => {
  const read = scoreReader({ unit });
  expect([read(text, "."), read(text, ",")]).toEqual([point, comma]);
});

test.each(numbers.columns)("a pasted column of $cells", ({ cells, unit, values }) => {
  const sheet = sheetOf({ resources: [{ id: "cost", budget: 1, unit }] });
  const columns = columnsOf(sheet, []).filter(({ kind }) => kind === "cost");
  const filling = fill(
    sheet,
    cells.map((cell) => [cell]),
    { projects: [], columns },
  );
  if (values) expect(filling.sheet.projects.map(({ costs }) => costs.cost)).toEqual(values);
  else expect(filling.notes.get("cost")).toContain(`“${cells[0]}” is read as`);
});

test.each(formats.amounts)("an amount reads $text", ({ amount, unit, text }) => {
  expect(plain(formatAmount(amount, unit))).toBe(text);
});

test.each(formats.rounded_amounts)("a total reads $text", ({ amount, unit, text }) => {
  expect(plain(formatRounded(amount, unit))).toBe(text);
});

test.each(formats.core_indexes)("a core index of $index reads $text", ({ index, text }) => {
  expect(plain(formatCoreIndex(index))).toBe(text);
});

test.each(formats.counts)("a count reads $text", ({ count, text }) => {
  expect(formatCount(count, "project")).toBe(text);
});

test.each(formats.lists)("a list reads $text", ({ names, most, text }) => {
  expect(formatList(names, most)).toBe(text);
});

test.each(bands.heights)("a bar is $height high", ({ standing, height }) => {
  expect(barHeight(standing as Standing, 100, 1)).toBe(height);
});

test.each(bands.orders)("columns: $name", (vector) => {
  const drawn = vector.bands.map((projects, number) => ({ number, result: { projects } }) as Band);
  const projects = vector.order.toSorted().map((id) => ({ id }));
  expect(alignProjects(projects, drawn).map(({ id }) => id)).toEqual(vector.order);
});

test.each(model.centroids)("the centroid of $count criteria", ({ count, weights }) => {
  expect(centroidWeights(count)).toEqual(weights.map((weight) => expect.closeTo(weight, 8)));
});

test.each(model.counted_costs)("$cost at $fit counts as $counted", ({ cost, fit, counted }) => {
  expect(countedCost(cost as Cost, fit ? { fit: fit as Fit } : {})).toBe(counted);
});

test.each(model.totals)("$projects cost $counted", ({ projects, counted, low, high }) => {
  const costed = model.model as unknown as Model;
  const resource = model.model.resources[0] as Resource;
  expect(spendingOn(resource, costed, entriesIn({ projects })).spent).toBe(counted);
  expect(costRangeOf(resource, costed, entriesIn({ projects }))).toEqual([low, high]);
});

test.each(model.selections)("$selection selects $members", ({ selection, members }) => {
  const selected = selectedBy(selection as Parameters<typeof selectedBy>[0], sheetOf(model.model));
  expect(selected.map(({ id }) => id)).toEqual(members);
});

const programme = programmes.model as unknown as Model;
const projectNamed = (id: string) => programme.projects.find((each) => each.id === id) as Project;

test("the limits on a programme", () => {
  expect({ MOST_PERIODS, MOST_OPTIONS, MOST_POTS, MOST_OBJECTIVES, GREATEST_DEPTH }).toEqual(
    programmes.limits,
  );
});

test.each(programmes.schedules)("$project $option may start in $starts", (vector) => {
  const project = projectNamed(vector.project);
  const own = alternativeOf(project, vector.option);
  expect(durationOf(own)).toBe(vector.duration);
  expect(openStarts(project, own, programmes.model.periods)).toEqual(vector.starts);
});

test.each(programmes.profiles)("a profile counts as $counted", ({ cost, fit, counted, ends }) => {
  expect(costEnds(cost as TimedCost)).toEqual(ends);
  expect(countedCost(cost as TimedCost, { fit: fit as Fit })).toBe(counted);
});

test.each(programmes.pots)("pots of $amounts hold $budget", ({ amounts, budget }) => {
  expect(budgetOf({ pots: amounts.map((each, at) => ({ id: `p${at}`, budget: each })) })).toBe(
    budget,
  );
});

test.each(programmes.entries)("an entry reads $text", ({ project, entry, text }) => {
  expect(describeEntry(projectNamed(project), entry)).toBe(text);
});

test.each(programmes.overrides)("an override: $name", ({ override, before, after }) => {
  const { project } = override;
  const maximin = before ? { projects: [project], plan: { [project]: before } } : { projects: [] };
  const basis: Basis = {
    number: 1,
    model: programme,
    result: { maximin, minimax_regret: maximin },
  };
  const overrides = [{ ...override, reason: "" } as Override];
  const entries = entriesOf({ phase: 1, rule: "maximin", overrides, note: null }, basis);
  expect(entries.get(project) ?? null).toEqual(after);
});

test.each(programmes.agendas)("the agenda: $name", ({ rules, agenda, chosen }) => {
  const model = { rules } as Pick<Model, "rules">;
  expect(agendaOf(model)).toEqual(agenda);
  expect([...chosenIn(model)].sort()).toEqual(chosen);
});

test.each(programmes.outlines)("the outline under $objective", ({ objective, members }) => {
  const rows = treeRows(programme, objective).filter(({ depth }) => depth === 0);
  expect(rows.map(({ part }) => part.id)).toEqual(members);
});

const MERGES = [merges, programmeMerges].flatMap(({ base, cases }) =>
  cases.map((each) => ({ base, ...each })),
);

test.each(MERGES)("merging: $name", ({ base, mine, theirs, merged }) => {
  for (const [one, other] of [
    [mine, theirs],
    [theirs, mine],
  ] as const) {
    const { clashes, theirWay } = merge(edited(base, {}), edited(base, one), edited(base, other));
    expect(clashes.length > 0).toBe(merged === null);
    // In a conflict the other side's edits stand, until the user chooses.
    if (merged) expect(theirWay).toEqual(edited(base, merged));
    else expect(same(theirWay.criteria, edited(base, other).criteria)).toBe(true);
  }
});

type Tree = Record<string, unknown>;

function edited(base: Tree, edits: object) {
  const set = (tree: unknown, [path, value]: [string, unknown]) =>
    withValue(tree, path.split("/"), value);
  return sheetOf(Object.entries(edits).reduce(set, base) as Tree);
}

function withValue(node: unknown, [step, ...steps]: string[], value: unknown): unknown {
  const keyed = Array.isArray(node) && node.every(isRecord);
  const inner = (keyed ? Object.fromEntries(node.map((part) => [part.id, part])) : node) as Tree;
  if (step === undefined)
    return keyed && Array.isArray(value) ? value.map((id) => inner[id]) : value;
  const set = { ...inner, [step]: withValue(inner[step], steps, value) };
  const left = Object.entries(set).filter(([, part]) => part !== null);
  return keyed ? left.map(([, part]) => part) : Object.fromEntries(left);
}
