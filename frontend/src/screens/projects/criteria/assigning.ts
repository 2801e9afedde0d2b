import type { Criterion } from "@/api/types";
import { labelOf } from "@/model/labels";
import { weighedIn } from "@/model/objectives";
import { readBlock, transposed } from "@/ui/clipboard";
import { formatCount, formatList } from "@/ui/format";
import { idFor, type Sheet } from "../sheet/sheet";
import { putObjective } from "./grouping";

/** Groups a flat list of criteria in one go, from the name of each one's objective. */

export const LONGEST_NAME = 200;

/** By criterion id. One with no name stands alone. */
export type Assignment = ReadonlyMap<string, string>;

export interface Group {
  name: string;
  members: Criterion[];
}

function plain(text = ""): string {
  return text.trim().replace(/\s+/g, " ").toLowerCase();
}

/** Names match whatever their case and spacing. A criterion given its own name stays ungrouped. */
export function groupsOf(criteria: Criterion[], assignment: Assignment): Group[] {
  const groups = new Map<string, Group>();
  for (const criterion of criteria) {
    const name = assignment.get(criterion.id)?.trim();
    if (!name) continue;
    const group = groups.get(plain(name)) ?? { name, members: [] };
    groups.set(plain(name), { ...group, members: [...group.members, criterion] });
  }
  return [...groups.values()].filter(({ name, members }) =>
    members.some((member) => plain(labelOf(member)) !== plain(name)),
  );
}

export function withGroups(sheet: Sheet, groups: Group[]): Sheet {
  return groups.reduce((grouped, { name, members }) => {
    const id = idFor(name, weighedIn(grouped));
    return putObjective(grouped, { id, name, members: members.map((each) => each.id) }, null);
  }, sheet);
}

export interface Pasted {
  assignment: Assignment;
  note: string;
}

/**
 * Reads pasted names of objectives. A single row or column fills the criteria in order, starting at
 * `from`. A larger block is matched by the criteria's names.
 */
export function pastedAssignment(text: string, criteria: Criterion[], from: Criterion): Pasted {
  const block = readBlock(text);
  const isTable = block.length > 1 && (block[0] ?? []).length > 1;
  const first = criteria.indexOf(from);
  const pairs = isTable
    ? pairsByName(block, criteria)
    : block.flat().map((name, step) => ({ criterion: criteria[first + step], cell: name, name }));
  const assignment = new Map(
    pairs.flatMap(({ criterion, name }) =>
      criterion ? [[criterion.id, name.trim().slice(0, LONGEST_NAME)] as const] : [],
    ),
  );
  const strays = pairs.filter(({ criterion, cell }) => !criterion && cell.trim());
  const lost = formatList(
    strays.map(({ cell }) => `“${cell.trim()}”`),
    4,
  );
  const count = formatCount(assignment.size, "criterion", "criteria");
  return { assignment, note: `Pasted for ${count}.${lost && ` No criterion fits ${lost}.`}` };
}

/** Finds the row or column that names most criteria, and takes the objectives from beside it. */
function pairsByName(block: string[][], criteria: Criterion[]) {
  const named = (cell?: string) =>
    criteria.find((each) => [labelOf(each), each.id].map(plain).includes(plain(cell)));
  const matches = (line: string[]) => new Set(line.flatMap((cell) => named(cell) ?? [])).size;
  const mostMatches = (lines: string[][]) => Math.max(...lines.map(matches));

  const across = transposed(block);
  const lines = mostMatches(block) > mostMatches(across) ? block : across;
  const criterionCells = lines.findLast((line) => matches(line) === mostMatches(lines)) ?? [];
  const before = lines[lines.indexOf(criterionCells) - 1];
  // An objective that comes before its members is often written once, or in a merged cell.
  const names = before ? filledDown(before) : (lines[1] ?? []);
  const pairs = criterionCells.map((cell, place) => ({
    criterion: named(cell),
    cell,
    name: names[place] ?? "",
  }));
  // A first cell that names no criterion is a heading.
  return pairs.filter(({ criterion }, place) => criterion || place > 0);
}

function filledDown(cells: string[]): string[] {
  return cells.map((_, place) => cells.slice(0, place + 1).findLast((cell) => cell.trim()) ?? "");
}
