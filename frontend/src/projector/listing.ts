import type { Standing } from "@/charts/bandData";

/**
 * By falling core index. When they do not all fit in `rows`, the most contested ones are kept,
 * with a row to spare for saying how many are left out.
 */
export function fitList(standings: Standing[], rows: number): Standing[] {
  const sureness = ({ core_index: index }: Standing) => Math.abs(index - 0.5);
  const kept =
    standings.length <= rows
      ? standings
      : standings.toSorted((one, other) => sureness(one) - sureness(other)).slice(0, rows - 1);
  return kept.toSorted((one, other) => other.core_index - one.core_index);
}
