import bands from "@vectors/bands.json";
import formats from "@vectors/formats.json";
import merges from "@vectors/merges.json";
import model from "@vectors/model.json";
import numbers from "@vectors/numbers.json";
import programmeMerges from "@vectors/programme_merges.json";
import { expect, test } from "vitest";
import type { Cost, Model, Resource } from "@/api/types";
import { barHeight } from "@/charts/bandGeometry";
import { entriesIn } from "@/features/decision/entries";
import { costRangeOf, spendingOn } from "@/features/decision/plan";
import { alignProjects, type Band, type Standing } from "@/model/bands";
import { countedCost, type Fit } from "@/model/costs";
import { merge, same } from "@/screens/projects/draft/merge";
import { columnsOf } from "@/screens/projects/sheet/columns";
import { membersOf } from "@/screens/projects/sheet/edits";
import { fill } from "@/screens/projects/sheet/filling";
import { scoreReader } from "@/screens/projects/sheet/parsing";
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
  const selected = membersOf(selection as Parameters<typeof membersOf>[0], sheetOf(model.model));
  expect(selected.map(({ id }) => id)).toEqual(members);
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
