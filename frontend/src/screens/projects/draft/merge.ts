import { alternativesOf } from "@/model/plans";
import { ownValue } from "@/ui/collections";
import { withProjectIds } from "../sheet/edits";
import { FIRST_OPTION } from "../sheet/options";
import { optionKey } from "../sheet/references";
import {
  type Alternative,
  isRecord,
  nextProjectNumber,
  type Sheet,
  type SheetProject,
  withEach,
  withoutSum,
  withValue,
} from "../sheet/sheet";

/**
 * A three-way merge of two people's edits of one sheet. `base` is the sheet that both started from.
 * What only one side changed is taken from that side. What both changed is a clash, and is taken
 * from the `winner`, so the merge runs once for each side.
 */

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
type Fields = Record<string, unknown>;

/**
 * By kind of part, the fields that exclude each other, with the list first: a project has options
 * or its own cells, a resource has pots or a budget, and a pot has a list of projects or tags.
 */
const ALTERNATIVE_FORMS: Record<string, string[]> = {
  projects: ["options", "costs", "scores"],
  resources: ["pots", "budget"],
  "resources.pots": ["projects", "tags"],
};

export function merge(seen: Sheet, edited: Sheet, theirs: Sheet): Merge {
  const [base, mine] = alignProjectIds(seen, edited, theirs);
  const clashes: MergeConflict[] = [];
  const joined = (winner: Side, found: MergeConflict[]) => {
    const sheet = withoutOrphanCells(join(base, mine, theirs, [], winner, found) as Sheet);
    const sides = { base, mine, theirs };
    return withValidTree(withConsistentScales(sheet, sides, winner, found), sides, winner, found);
  };
  const theirWay = joined("theirs", clashes);
  return { theirWay, myWay: clashes.length > 0 ? joined("mine", []) : theirWay, clashes };
}

/** If one side rescaled a criterion and the other scored on it, takes the winner's column. */
function withConsistentScales(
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
      new Map(
        side.projects.flatMap((project) =>
          alternativesOf(project).map(
            (own) => [keyOf(project, own), ownValue(own.scores, id)] as const,
          ),
        ),
      );
    const scoredOnAnotherScale = (side: Sheet) => {
      if (!scaleIn(side) || same(scaleIn(side), scaleIn(joined))) return false;
      const before = scoresIn(sides.base);
      return [...scoresIn(side)].some(
        ([key, score]) => score !== undefined && !same(score, before.get(key)),
      );
    };
    const won = criterionIn(sides[winner]);
    if (!won || !(scoredOnAnotherScale(sides.mine) || scoredOnAnotherScale(sides.theirs))) continue;
    const [mine, theirs] = [criterionIn(sides.mine), criterionIn(sides.theirs)];
    clashes.push({ path: ["criteria", id, "scale and scores"], mine, theirs });
    const scores = scoresIn(sides[winner]);
    // The loser may have given options to a project that the winner has plain.
    const scoreOf = (project: SheetProject, own: Alternative) =>
      scores.get(keyOf(project, own)) ??
      (own.id === FIRST_OPTION.id ? scores.get(project.id) : undefined);
    sheet = {
      ...sheet,
      criteria: sheet.criteria.map((each) => (each.id === id ? won : each)),
      projects: sheet.projects.map((project) =>
        withEach(project, (own) => ({
          scores: withValue(own.scores, id, scoreOf(project, own)),
        })),
      ),
    };
  }
  return sheet;
}

function keyOf(project: SheetProject, own: Alternative): string {
  return own === project ? project.id : optionKey(project.id, own.id);
}

/** If two trees of objectives merge into a cycle or a shared member, takes the winner's. */
function withValidTree(
  joined: Sheet,
  sides: Record<Side, Sheet>,
  winner: Side,
  clashes: MergeConflict[],
): Sheet {
  if (isTree(joined) || !isTree(sides.mine) || !isTree(sides.theirs)) return joined;
  clashes.push({
    path: ["objectives"],
    mine: sides.mine.objectives,
    theirs: sides.theirs.objectives,
  });
  return { ...joined, objectives: sides[winner].objectives };
}

function isTree({ objectives = [] }: Sheet): boolean {
  const links = objectives.flatMap(({ id, members }) => members.map((each) => [each, id] as const));
  const parents = new Map(links);
  // With no cycle, the top is fewer steps away than there are objectives.
  const reachesTop = (id: string) => {
    let at: string | undefined = id;
    for (let step = 0; at !== undefined && step < objectives.length; step += 1)
      at = parents.get(at);
    return at === undefined;
  };
  return parents.size === links.length && objectives.every(({ id }) => reachesTop(id));
}

/** Drops cells with no column, as when one side removed a column and the other added a row. */
function withoutOrphanCells(sheet: Sheet): Sheet {
  const kept = <Cell>(cells: Record<string, Cell>, columns: Keyed) => {
    const all = Object.entries(cells);
    const known = all.filter(([key]) => columns.some(({ id }) => id === key));
    return known.length === all.length ? cells : Object.fromEntries(known);
  };
  const cellsOf = (own: Alternative) => ({
    costs: kept(own.costs, sheet.resources),
    scores: kept(own.scores, sheet.criteria),
  });
  const hasNoOrphans = (own: Alternative) => {
    const { costs, scores } = cellsOf(own);
    return costs === own.costs && scores === own.scores;
  };
  const projects = sheet.projects.map((each) =>
    alternativesOf(each).every(hasNoOrphans) ? each : withEach(each, cellsOf),
  );
  const resources = sheet.resources.map(withoutSum);
  const untouched =
    projects.every((each, place) => each === sheet.projects[place]) &&
    resources.every((each, place) => each === sheet.resources[place]);
  return untouched ? sheet : { ...sheet, projects, resources };
}

/** Equal as the server sees it: a field that is null or empty is one that is left out. */
export function same(one: unknown, other: unknown): boolean {
  if (one === other || (isBlank(one) && isBlank(other))) return true;
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, place) => same(item, other[place]));
  }
  if (!isRecord(one) || !isRecord(other)) return false;
  // A pot or a rule that lists no project is for none, and one without a list is for all.
  if (Array.isArray(one.projects) !== Array.isArray(other.projects)) return false;
  return Object.keys({ ...one, ...other }).every((key) =>
    same(ownValue(one, key), ownValue(other, key)),
  );
}

/** Merges the three values at `path`: records field by field, and lists of parts id by id. */
function join(
  base: unknown,
  mine: unknown,
  theirs: unknown,
  path: string[],
  winner: Side,
  clashes: MergeConflict[],
): unknown {
  const field = path.at(-1) ?? "";
  // `same` needs the field's name, to tell a missing list of projects from an empty one.
  const equal = (one: unknown, other: unknown) => same({ [field]: one }, { [field]: other });
  if (equal(base, mine)) return theirs;
  if (equal(base, theirs) || equal(mine, theirs)) return mine;
  const joinAll = (keys: string[], sides: Record<string, unknown>[]) =>
    keys
      .map((key) => {
        const [was, my, their] = sides.map((side) => ownValue(side, key));
        return [key, join(was, my, their, [...path, key], winner, clashes)] as const;
      })
      .filter(([, value]) => value !== undefined);

  if (isRecord(base) && isRecord(mine) && isRecord(theirs) && !isIndivisible(path)) {
    const whole = conflictingForm(path, base, mine, theirs);
    const keys = Object.keys({ ...theirs, ...mine }).filter((key) => !whole.includes(key));
    const won = Object.entries(winner === "mine" ? mine : theirs).filter(([key]) =>
      whole.includes(key),
    );
    const [list] = whole;
    if (list)
      clashes.push({
        path: [...path, list],
        mine: pick(mine, whole),
        theirs: pick(theirs, whole),
      });
    return Object.fromEntries([...joinAll(keys, [base, mine, theirs]), ...won]);
  }
  const [was, my, their] = [base ?? [], mine ?? [], theirs ?? []];
  if (hasIds(path) && isKeyed(was) && isKeyed(my) && isKeyed(their)) {
    return joinAll(joinedOrder(was, my, their), [was, my, their].map(byId)).map(([, part]) => part);
  }
  clashes.push({ path, mine, theirs });
  return winner === "mine" ? mine : theirs;
}

function hasIds(path: string[]): boolean {
  return path.length === 1 || (path.length === 3 && ["options", "pots"].includes(path[2] ?? ""));
}

/** Mine if I reordered them, or else theirs. The other side's new ones go before their successor. */
function joinedOrder(base: Keyed, mine: Keyed, theirs: Keyed): string[] {
  const [was = [], my = [], their = []] = [base, mine, theirs].map((parts) =>
    parts.map(({ id }) => id),
  );
  const among = (ids: string[], others: string[]) => {
    const wanted = new Set(others);
    return ids.filter((id) => wanted.has(id));
  };
  const reorderedByMe = !same(among(was, my), among(my, was));
  const [leading, other] = reorderedByMe ? [my, their] : [their, my];
  const placed = new Set(leading);
  const order = [...placed];
  let successor: string | undefined;
  for (const id of other.toReversed()) {
    if (!placed.has(id))
      order.splice(successor === undefined ? order.length : order.indexOf(successor), 0, id);
    placed.add(id);
    successor = id;
  }
  return order;
}

/** The fields to take whole from the winner, if merging them would mix two `ALTERNATIVE_FORMS`. */
function conflictingForm(path: string[], base: Fields, mine: Fields, theirs: Fields): string[] {
  // The path of a part alternates lists and ids, as in ["resources", "cost", "pots", "north"].
  if (path.length % 2 !== 0) return [];
  const kind = path.filter((_, step) => step % 2 === 0).join(".");
  const fields = ownValue(ALTERNATIVE_FORMS, kind) ?? [];
  const [list] = fields;
  const changed = (side: Fields) => !same(pick(base, fields), pick(side, fields));
  if (!list || !changed(mine) || !changed(theirs)) return [];
  const [was = [], my = [], their = []] = [base, mine, theirs].map(
    (side) => [side[list] ?? []].flat() as Keyed,
  );
  if (list === "projects") return Boolean(mine.projects) === Boolean(theirs.projects) ? [] : fields;
  if ((my.length === 0) !== (their.length === 0)) return fields;
  // Each removed what the other kept, which would leave neither form.
  const has = (parts: Keyed, id: string) => parts.some((each) => each.id === id);
  const stays = ({ id }: { id: string }) => !has(was, id) || (has(my, id) && has(their, id));
  return my.length > 0 && ![...my, ...their].some(stays) ? fields : [];
}

function pick(part: Fields, fields: string[]): Fields {
  return Object.fromEntries(Object.entries(part).filter(([key]) => fields.includes(key)));
}

/** Half of one person's rule and half of another's is a rule that nobody stated. */
function isIndivisible([section, ...inside]: string[]): boolean {
  if (section === "projects") return inside.length > 2 && inside.at(-2) === "costs";
  const field = inside.length === 2 && inside[1];
  return (
    section === "rules" || section === "weights" || field === "tolerance" || field === "emphasis"
  );
}

/** Two people who each add a project at once both call it P13. Mine then takes the next number. */
function alignProjectIds(base: Sheet, mine: Sheet, theirs: Sheet): [Sheet, Sheet] {
  const identityOf = ({ id, uid }: SheetProject) => uid ?? id;
  const theirIds = new Map(theirs.projects.map((each) => [identityOf(each), each.id]));
  const holders = new Map(theirs.projects.map((each) => [each.id, each]));
  const old = new Set(base.projects.map(identityOf));
  const sheets = [base, mine, theirs];
  let number = nextProjectNumber(sheets.flatMap(({ projects }) => projects.map(({ id }) => id)));

  // Whether two projects with one id are the same project. Different uids say no, but a phase
  // stores none. Then they are the same if the project is in the base, or they have equal content
  // or names.
  const isHeldBy = (project: SheetProject, holder: SheetProject) =>
    !(project.uid && holder.uid) &&
    (old.has(identityOf(project)) ||
      same({ ...project, uid: null }, { ...holder, uid: null }) ||
      Boolean(!project.uid && !holder.uid && project.name && project.name === holder.name));
  const settled = new Map<string, Pick<SheetProject, "id" | "uid">>();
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
