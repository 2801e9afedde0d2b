import type { Statement, WeightRange } from "@/api/types";

/** A ranking as the list holds it. */
export interface Ranking {
  order: string[];
  /** Criteria that share a place with the one above them. */
  level: string[];
}

/** Starts from what is known already, so that an untouched list contradicts nothing. */
export function likelyOrder(criteria: { id: string }[], ranges: WeightRange[]): string[] {
  const middles = new Map(ranges.map(({ criterion, min, max }) => [criterion, min + max]));
  const middle = (id: string) => Math.round((middles.get(id) ?? 0) * 1e9);
  return criteria.map(({ id }) => id).toSorted((one, other) => middle(other) - middle(one));
}

export function tiersOf({ order, level }: Ranking): string[][] {
  const tiers: string[][] = [];
  for (const id of order) {
    const last = tiers.at(-1);
    if (last && level.includes(id)) last.push(id);
    else tiers.push([id]);
  }
  return tiers;
}

export interface Reversal {
  statement: string;
  criteria: [string, string];
}

/**
 * Rankings in force that put some pair the other way round. Since a rank means "at least as
 * much", the two do not contradict: they make the pair's weights equal, which is rarely meant.
 */
export function reversals(added: Statement, inForce: Statement[]): Reversal[] {
  return inForce.flatMap((statement) => {
    const earlier = orderedPairs(statement);
    const criteria = orderedPairs(added).find(([upper, lower]) =>
      earlier.some((pair) => pair[0] === lower && pair[1] === upper),
    );
    return criteria && statement.id ? [{ statement: statement.id, criteria }] : [];
  });
}

function orderedPairs(statement: Statement): [string, string][] {
  if (statement.kind !== "rank") return [];
  const tiers = statement.order.map((entry) => [entry].flat());
  return tiers.flatMap((tier, place) => {
    const below = tiers.slice(place + 1).flat();
    return tier.flatMap((upper) => below.map((lower): [string, string] => [upper, lower]));
  });
}
