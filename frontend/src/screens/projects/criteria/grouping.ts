import type { Objective, Statement } from "@/api/types";
import { labelOf } from "@/model/labels";
import {
  ancestorsOf,
  emphasisedTagsOf,
  isObjective,
  parentOf,
  type TreeRow,
  treeRows,
  weighedIn,
} from "@/model/objectives";
import { formatList } from "@/ui/format";
import { withReferences } from "../sheet/references";
import type { Sheet } from "../sheet/sheet";

/** Edits of the tree of objectives. None leaves a circle, or an objective with no members. */

export const MOST_OBJECTIVES = 60;
export const GREATEST_DEPTH = 6;

/** Two people's moves may join into a circle. It is listed too, so that it can be undone. */
export function outlineOf(sheet: Sheet): TreeRow[] {
  const rows = treeRows(sheet);
  const strays = weighedIn(sheet).filter((part) => !rows.some((row) => row.part === part));
  return [
    ...rows,
    ...strays.map((part) => ({ part, parent: parentOf(sheet, part.id)?.id ?? null, depth: 0 })),
  ];
}

/** The objectives that a criterion or an objective may move into. Null is the top level. */
export function destinationsOf(sheet: Sheet, id: string): (Objective | null)[] {
  const parent = parentOf(sheet, id);
  const below = treeRows(sheet, id);
  const height = Math.max(0, ...below.map(({ depth }) => depth + 1));
  const open = outlineOf(sheet).flatMap(({ part, depth }) => {
    const inside = part.id === id || below.some((row) => row.part === part);
    const fits = depth + 1 + height <= GREATEST_DEPTH;
    return isObjective(part) && part !== parent && !inside && fits ? [part] : [];
  });
  return parent ? [null, ...open] : open;
}

export function move(sheet: Sheet, id: string, to: string | null): Sheet {
  if (!destinationsOf(sheet, id).some((each) => (each?.id ?? null) === to)) return sheet;
  return regrouped(sheet, (each) => [
    ...each.members.filter((member) => member !== id),
    ...(each.id === to ? [id] : []),
  ]);
}

/** It takes its members from wherever they were, and those that it gives up go to its parent. */
export function putObjective(sheet: Sheet, objective: Objective, parent: string | null): Sheet {
  const { id, members } = objective;
  const all = sheet.objectives ?? [];
  const old = all.find((each) => each.id === id);
  const released = old?.members.filter((member) => !members.includes(member)) ?? [];
  const objectives = old ? all.with(all.indexOf(old), objective) : [...all, objective];
  return regrouped({ ...sheet, objectives }, (each) => {
    if (each.id === id) return members;
    const kept = each.members.filter((member) => !members.includes(member));
    return each.id === parent ? [...new Set([...kept, id, ...released])] : kept;
  });
}

/** Its members take its place. */
export function removeObjective(sheet: Sheet, id: string): Sheet {
  const released = sheet.objectives?.find((each) => each.id === id)?.members ?? [];
  return regrouped(sheet, (each) =>
    each.id === id
      ? []
      : each.members.flatMap((member) =>
          member === id ? released.filter((one) => one !== each.id) : [member],
        ),
  );
}

export function isTooDeep(sheet: Sheet): boolean {
  return treeRows(sheet).some(({ depth }) => depth > GREATEST_DEPTH);
}

/** Sentences on the statements and official weights whose meaning a regrouping changes. */
export function regroupingWarnings(before: Sheet, after: Sheet): string[] {
  const emphasesOver = (sheet: Sheet, id: string) =>
    ancestorsOf(sheet, id).filter(({ emphasis }) => emphasis);
  const ids = (parts: { id: string }[]) => String(parts.map(({ id }) => id).toSorted());
  const reweighed = after.criteria.filter(
    ({ id }) => ids(emphasesOver(before, id)) !== ids(emphasesOver(after, id)),
  );
  const tags = emphasisedTagsOf(
    reweighed.flatMap(({ id }) => [...emphasesOver(before, id), ...emphasesOver(after, id)]),
  );
  const criteriaUnder = (sheet: Sheet, id: string) =>
    ids(treeRows(sheet, id).flatMap(({ part }) => (isObjective(part) ? [] : [part])));
  // A statement names an objective if removing the objective would withdraw it.
  const isNamed = (id: string) => {
    const alone = { ...after, objectives: [] };
    return (
      withReferences(alone, "criteria", new Map([[id, null]])).weights.length < after.weights.length
    );
  };
  const restated = (after.objectives ?? []).filter(
    ({ id }) => criteriaUnder(before, id) !== criteriaUnder(after, id) && isNamed(id),
  );
  const lines = [];
  if (restated.length > 0) {
    const names = formatList(restated.map(labelOf));
    lines.push(`Statements about ${names} will cover other criteria than when they were made.`);
  }
  if (tags.length > 0) {
    const names = formatList(reweighed.map(labelOf), 4);
    lines.push(
      `Official weights differ by ${formatList(tags)}, and this changes them for ${names}. Enter them again on the Workshop screen.`,
    );
  }
  return lines;
}

/** An objective that is left empty goes, as do the statements that name it. */
function regrouped(sheet: Sheet, membersOf: (objective: Objective) => string[]): Sheet {
  const objectives = (sheet.objectives ?? []).map((each) => ({
    ...each,
    members: membersOf(each),
  }));
  const empty = objectives.filter(({ members }) => members.length === 0);
  const changed = withReferences(
    { ...sheet, objectives: objectives.filter((each) => !empty.includes(each)) },
    "criteria",
    new Map(empty.map(({ id }) => [id, null])),
  );
  return { ...changed, weights: changed.weights.filter((each) => staysWithin(each, changed)) };
}

/** False for a statement about a criterion's share of an objective that the criterion has left. */
function staysWithin(statement: Statement, sheet: Sheet): boolean {
  if (statement.kind === "any_of") {
    return statement.views.flat().every((inner) => staysWithin(inner, sheet));
  }
  if (statement.kind !== "range" || !statement.within) return true;
  return ancestorsOf(sheet, statement.criterion).some(({ id }) => id === statement.within);
}
