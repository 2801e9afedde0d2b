import type { Schemas } from "@/api/types";
import { membersOf, type Tree, type Weighed } from "@/model/objectives";

export type Shift = Pick<Schemas["WeightShift"], "id" | "reference" | "weight">;

export interface WeightRow {
  part: Weighed;
  depth: number;
  reference: number;
  /** One for each set of shifts. */
  weights: number[];
}

const SAME_SHARE = 0.001;

/**
 * Adds shifts up to the top of the tree, where an organisation states its weights. An objective's
 * members follow it only if their shares of it move.
 */
export function weightRows(tree: Tree, sets: Shift[][]): WeightRow[] {
  const sum = (part: Weighed, shifts: Shift[], field: "reference" | "weight"): number =>
    shifts.find(({ id }) => id === part.id)?.[field] ??
    membersOf(tree, part.id).reduce((total, member) => total + sum(member, shifts, field), 0);
  const [first = []] = sets;

  function rowsOf(part: Weighed, depth: number): WeightRow[] {
    const weights = sets.map((shifts) => sum(part, shifts, "weight"));
    const row = { part, depth, reference: sum(part, first, "reference"), weights };
    if (first.some(({ id }) => id === part.id)) return [row];
    const below = membersOf(tree, part.id).flatMap((member) => rowsOf(member, depth + 1));
    const moves = ({ reference, weights: own }: WeightRow) =>
      own.some((weight, set) => {
        const inProportion = ((weights[set] ?? 0) * reference) / (row.reference || 1);
        return Math.abs(weight - inProportion) > SAME_SHARE;
      });
    return below.some(moves) ? [row, ...below] : [row];
  }
  return membersOf(tree).flatMap((part) => rowsOf(part, 0));
}
