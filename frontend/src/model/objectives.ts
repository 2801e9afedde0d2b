import type { Criterion, Model, Objective } from "@/api/types";
import { formatList } from "@/ui/format";
import { formatSwing, labelOf } from "./labels";

/** Objectives are a tree over the criteria. With none, the criteria are its top. */

export type Tree = Pick<Model, "criteria" | "objectives">;

/** What has a weight. */
export type Weighed = Criterion | Objective;

export function isObjective(part: Weighed): part is Objective {
  return "members" in part;
}

export function weighedIn({ criteria, objectives }: Tree): Weighed[] {
  return [...(objectives ?? []), ...criteria];
}

export function parentOf({ objectives }: Tree, id: string): Objective | undefined {
  return objectives?.find(({ members }) => members.includes(id));
}

/** The objectives above a criterion or an objective, the nearest first. */
export function ancestorsOf(tree: Tree, id: string): Objective[] {
  const above: Objective[] = [];
  let parent = parentOf(tree, id);
  while (parent && !above.includes(parent)) {
    above.push(parent);
    parent = parentOf(tree, parent.id);
  }
  return above;
}

/** The members of an objective, or with none the top of the tree. */
export function membersOf(tree: Tree, objective?: string | null): Weighed[] {
  const parts = weighedIn(tree);
  if (!objective) return parts.filter(({ id }) => !parentOf(tree, id));
  const members = tree.objectives?.find(({ id }) => id === objective)?.members ?? [];
  return members.flatMap((member) => parts.filter(({ id }) => id === member));
}

export interface TreeRow {
  part: Weighed;
  parent: string | null;
  depth: number;
}

/** All that is under an objective, or with none the whole tree, each above its members. */
export function treeRows(tree: Tree, objective: string | null = null): TreeRow[] {
  // In a draft, objectives may contain each other in a cycle.
  const seen = new Set([objective]);
  const under = (parent: string | null, depth: number): TreeRow[] =>
    membersOf(tree, parent).flatMap((part) => {
      if (seen.has(part.id)) return [];
      seen.add(part.id);
      return [{ part, parent, depth }, ...(isObjective(part) ? under(part.id, depth + 1) : [])];
    });
  return under(objective, 0);
}

/** Those whose weights make up this one's: all under an objective, or a criterion itself. */
export function criteriaOf(tree: Tree, part: Weighed): Criterion[] {
  if (!isObjective(part)) return [part];
  return treeRows(tree, part.id).flatMap((row) => (isObjective(row.part) ? [] : [row.part]));
}

/** What a weight is the worth of. An objective's moves all its criteria at once. */
export function swingOf(tree: Tree, part: Weighed, most = 4): string {
  if (!isObjective(part)) return formatSwing(part);
  const criteria = criteriaOf(tree, part);
  const [shared, ...others] = new Set(criteria.map(formatSwing));
  if (criteria.length > 1 && others.length === 0) {
    return `${formatList(criteria.map(labelOf), most)}, each ${shared}`;
  }
  const swings = criteria.map((each) => `${labelOf(each)} ${formatSwing(each)}`);
  return formatList(swings, most);
}

/** The tags by which weights differ. */
export function emphasisedTags(tree: Tree): string[] {
  return emphasisedTagsOf(weighedIn(tree));
}

export function emphasisedTagsOf(parts: Weighed[]): string[] {
  return [...new Set(parts.flatMap(({ emphasis }) => emphasis?.tag ?? []))];
}
