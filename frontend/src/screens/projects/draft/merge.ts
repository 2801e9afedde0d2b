import { withProjectIds } from "../sheet/edits";
import {
  type Entry,
  isRecord,
  nextProjectNumber,
  type Sheet,
  valueAt,
  withValue,
} from "../sheet/sheet";

/** Joins two people's edits of one sheet, cell by cell. */

/** One thing that both changed, differently. Undefined stands for blank or removed. */
export interface MergeConflict {
  /** Such as ["projects", "P3", "scores", "damage"]. */
  path: string[];
  mine: unknown;
  theirs: unknown;
}

export interface Merge {
  /** Both sides' edits, with theirs wherever they clash. */
  theirWay: Sheet;
  /** The same with mine. */
  myWay: Sheet;
  clashes: MergeConflict[];
}

type Side = "mine" | "theirs";
type Keyed = { id: string }[];

export function merge(seen: Sheet, edited: Sheet, theirs: Sheet): Merge {
  const [base, mine] = underTheirIds(seen, edited, theirs);
  const clashes: MergeConflict[] = [];
  const joined = (winner: Side, found: MergeConflict[]) => {
    const sheet = withoutOrphans(join(base, mine, theirs, [], winner, found) as Sheet);
    return onOneScale(sheet, { base, mine, theirs }, winner, found);
  };
  const theirWay = joined("theirs", clashes);
  return { theirWay, myWay: clashes.length > 0 ? joined("mine", []) : theirWay, clashes };
}

/** One side rescales a criterion while the other scores on it: the winner's column stands whole. */
function onOneScale(
  joined: Sheet,
  sides: Record<Side | "base", Sheet>,
  winner: Side,
  clashes: MergeConflict[],
): Sheet {
  let sheet = joined;
  for (const { id } of joined.criteria) {
    const criterionIn = (side: Sheet) => side.criteria.find((each) => each.id === id);
    const scaleIn = (side: Sheet) => {
      const criterion = criterionIn(side);
      return criterion && [criterion.worst, criterion.best, criterion.unit, criterion.levels];
    };
    const scoresIn = (side: Sheet) =>
      new Map(side.projects.map((each) => [each.id, valueAt(each.scores, id)]));
    const misread = (side: Sheet) => {
      if (!scaleIn(side) || same(scaleIn(side), scaleIn(joined))) return false;
      const before = scoresIn(sides.base);
      return [...scoresIn(side)].some(
        ([key, score]) => score !== undefined && !same(score, before.get(key)),
      );
    };
    const won = criterionIn(sides[winner]);
    if (!won || !(misread(sides.mine) || misread(sides.theirs))) continue;
    const [mine, theirs] = [criterionIn(sides.mine), criterionIn(sides.theirs)];
    clashes.push({ path: ["criteria", id, "scale and scores"], mine, theirs });
    const scores = scoresIn(sides[winner]);
    sheet = {
      ...sheet,
      criteria: sheet.criteria.map((each) => (each.id === id ? won : each)),
      projects: sheet.projects.map((each) => ({
        ...each,
        scores: withValue(each.scores, id, scores.get(each.id)),
      })),
    };
  }
  return sheet;
}

/** One person removes a column while the other adds a row: that cell could never be reached. */
function withoutOrphans(sheet: Sheet): Sheet {
  const kept = <Cell>(cells: Record<string, Cell>, columns: Keyed) => {
    const all = Object.entries(cells);
    const known = all.filter(([key]) => columns.some(({ id }) => id === key));
    return known.length === all.length ? cells : Object.fromEntries(known);
  };
  const projects = sheet.projects.map((each) => {
    const [costs, scores] = [kept(each.costs, sheet.resources), kept(each.scores, sheet.criteria)];
    return costs === each.costs && scores === each.scores ? each : { ...each, costs, scores };
  });
  const untouched = projects.every((each, place) => each === sheet.projects[place]);
  return untouched ? sheet : { ...sheet, projects };
}

/** Equal as the server sees it: a field that is null or empty is one that is left out. */
export function same(one: unknown, other: unknown): boolean {
  if (one === other || (isBlank(one) && isBlank(other))) return true;
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, place) => same(item, other[place]));
  }
  if (!isRecord(one) || !isRecord(other)) return false;
  return Object.keys({ ...one, ...other }).every((key) =>
    same(valueAt(one, key), valueAt(other, key)),
  );
}

function join(
  base: unknown,
  mine: unknown,
  theirs: unknown,
  path: string[],
  winner: Side,
  clashes: MergeConflict[],
): unknown {
  if (same(base, mine)) return theirs;
  if (same(base, theirs) || same(mine, theirs)) return mine;
  const joinAll = (keys: string[], sides: Record<string, unknown>[]) =>
    keys
      .map((key) => {
        const [was, my, their] = sides.map((side) => valueAt(side, key));
        return [key, join(was, my, their, [...path, key], winner, clashes)] as const;
      })
      .filter(([, value]) => value !== undefined);

  if (isRecord(base) && isRecord(mine) && isRecord(theirs) && !isIndivisible(path)) {
    return Object.fromEntries(joinAll(Object.keys({ ...theirs, ...mine }), [base, mine, theirs]));
  }
  if (path.length === 1 && isKeyed(base) && isKeyed(mine) && isKeyed(theirs)) {
    const ids = new Set([...theirs, ...mine].map(({ id }) => id));
    return joinAll([...ids], [base, mine, theirs].map(byId)).map(([, part]) => part);
  }
  clashes.push({ path, mine, theirs });
  return winner === "mine" ? mine : theirs;
}

/** Half of one person's rule and half of another's is a rule that nobody stated. */
function isIndivisible([section, ...inside]: string[]): boolean {
  return section === "rules" || section === "weights" || inside.at(-1) === "tolerance";
}

/** Two people who each add a project at once both call it P13. Mine then takes the next number. */
function underTheirIds(base: Sheet, mine: Sheet, theirs: Sheet): [Sheet, Sheet] {
  const identityOf = ({ id, uid }: Entry) => uid ?? id;
  const theirIds = new Map(theirs.projects.map((each) => [identityOf(each), each.id]));
  const holders = new Map(theirs.projects.map((each) => [each.id, each]));
  const old = new Set(base.projects.map(identityOf));
  const sheets = [base, mine, theirs];
  let number = nextProjectNumber(sheets.flatMap(({ projects }) => projects.map(({ id }) => id)));

  // A phase keeps no uid, so there the id alone tells an old project, and the content a new one.
  // One that was removed and is brought back on both sides is told by its name.
  const isHeldBy = (project: Entry, holder: Entry) =>
    !(project.uid && holder.uid) &&
    (old.has(identityOf(project)) ||
      same({ ...project, uid: null }, { ...holder, uid: null }) ||
      Boolean(!project.uid && !holder.uid && project.name && project.name === holder.name));
  const settled = new Map<string, Pick<Entry, "id" | "uid">>();
  for (const project of [...base.projects, ...mine.projects]) {
    const { id, uid } = project;
    const [holder, known] = [holders.get(id), uid && theirIds.get(uid)];
    if (settled.has(identityOf(project))) continue;
    if (known || !holder) settled.set(identityOf(project), { id: known || id, uid });
    else if (isHeldBy(project, holder)) settled.set(identityOf(project), { id, uid: holder.uid });
    else settled.set(identityOf(project), { id: `P${number++}`, uid });
  }

  const aligned = (sheet: Sheet): Sheet => {
    const pairs = sheet.projects.map(
      (each) => [each, settled.get(identityOf(each)) ?? each] as const,
    );
    if (pairs.every(([was, now]) => was.id === now.id && was.uid === now.uid)) return sheet;
    const moved = pairs.filter(([was, now]) => was.id !== now.id);
    const projects = pairs.map(([was, { uid }]) => (was.uid === uid ? was : { ...was, uid }));
    return withProjectIds(
      { ...sheet, projects },
      new Map(moved.map(([was, now]) => [was.id, now.id])),
    );
  };
  return [aligned(base), aligned(mine)];
}

function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return value === null || value === undefined || (isRecord(value) && !Object.keys(value).length);
}

function isKeyed(value: unknown): value is Keyed {
  return Array.isArray(value) && value.every((part) => typeof part?.id === "string");
}

function byId(parts: Keyed): Record<string, unknown> {
  return Object.fromEntries(parts.map((part) => [part.id, part]));
}
