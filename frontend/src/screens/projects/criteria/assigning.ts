import type { Criterion } from "@/api/types";
import { labelOf } from "@/model/labels";
import { weighedIn } from "@/model/objectives";
import { readBlock } from "@/ui/clipboard";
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

/** Case and spaces aside. An objective that only repeats its one member's name is none. */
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

/** By name where a column or a row of the block has the criteria, and else in order from `from`. */
export function pastedAssignment(text: string, criteria: Criterion[], from: Criterion): Pasted {
  const block = readBlock(text);
  const across = (block[0] ?? []).map((_, place) => block.map((cells) => cells[place] ?? ""));
  const named = (cell?: string) =>
    criteria.find((each) => [labelOf(each), each.id].map(plain).includes(plain(cell)));
  const matches = (line: string[]) => new Set(line.flatMap((cell) => named(cell) ?? [])).size;

  let pairs = block.flat().map((name, step) => {
    return { criterion: criteria[criteria.indexOf(from) + step], cell: name, name };
  });
  if (block.length > 1 && across.length > 1) {
    const most = (lines: string[][]) => Math.max(...lines.map(matches));
    const lines = most(block) > most(across) ? block : across;
    const keys = lines.findLast((line) => matches(line) === most(lines)) ?? [];
    const before = lines[lines.indexOf(keys) - 1];
    // An objective that comes before its members is often written once, or in a merged cell.
    const names = before ? filledDown(before) : (lines[1] ?? []);
    pairs = keys
      .map((cell, place) => ({ criterion: named(cell), cell, name: names[place] ?? "" }))
      .filter(({ criterion }, place) => criterion || place > 0);
  }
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

function filledDown(cells: string[]): string[] {
  return cells.map((_, place) => cells.slice(0, place + 1).findLast((cell) => cell.trim()) ?? "");
}
