import bands from "@vectors/bands.json";
import formats from "@vectors/formats.json";
import merges from "@vectors/merges.json";
import numbers from "@vectors/numbers.json";
import { expect, test } from "vitest";
import { barHeight } from "@/charts/bandGeometry";
import { alignProjects, type Band, type Standing } from "@/model/bands";
import { merge, same } from "@/screens/projects/draft/merge";
import { columnsOf } from "@/screens/projects/sheet/columns";
import { fill } from "@/screens/projects/sheet/filling";
import { scoreReader } from "@/screens/projects/sheet/parsing";
import { sheetOf } from "@/screens/projects/sheet/sheet";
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

test.each(merges.cases)("merging: $name", ({ mine, theirs, merged }) => {
  for (const [one, other] of [
    [mine, theirs],
    [theirs, mine],
  ] as const) {
    const { clashes, theirWay } = merge(edited({}), edited(one), edited(other));
    expect(clashes.length > 0).toBe(merged === null);
    // In a conflict the other side's edits stand, until the user chooses.
    if (merged) expect(theirWay).toEqual(edited(merged));
    else expect(same(theirWay.criteria, edited(other).criteria)).toBe(true);
  }
});

function edited(edits: object) {
  type Tree = Record<string, unknown>;
  const parts = Object.entries(structuredClone(merges.base));
  const tree = Object.fromEntries(
    parts.map(([section, list]) => [
      section,
      Object.fromEntries(list.map((part) => [part.id, part])),
    ]),
  );
  for (const [path, value] of Object.entries(edits)) {
    const steps = path.split("/");
    const owner = steps.slice(0, -1).reduce((node, step) => node[step] as Tree, tree as Tree);
    if (value === null) delete owner[steps.at(-1) ?? ""];
    else owner[steps.at(-1) ?? ""] = value;
  }
  const lists = Object.entries(tree).map(([section, byId]) => [section, Object.values(byId)]);
  return sheetOf(Object.fromEntries(lists));
}
