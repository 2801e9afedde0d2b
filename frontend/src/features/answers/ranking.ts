import { formatNumber } from "@/ui/format";
import type { View } from "./sheet";

const ROUNDING = 1e-9;

export interface Ratio {
  min: number | null;
  max: number | null;
}

/** One person's ranking. The criteria that it leaves out come after it, in no order. */
export interface Ranking {
  order: string[];
  /** How many times a criterion is worth one that is ranked below it. */
  ratios: ({ criterion: string; to: string } & Ratio)[];
}

export function viewOf({ order, ratios }: Ranking, criteria: string[]): View {
  if (order.length === 0) return [];
  const rest = criteria.filter((id) => !order.includes(id));
  const stated = ratios.filter(
    ({ criterion, to, min, max }) =>
      order.includes(criterion) && order.indexOf(to) > order.indexOf(criterion) && (min ?? max),
  );
  return [
    { kind: "rank", order: rest.length > 0 ? [...order, rest] : order },
    ...stated.map((ratio) => ({ kind: "ratio" as const, ...ratio })),
  ];
}

export function rankingOf(view: View): Ranking {
  const tiers = view.find((statement) => statement.kind === "rank")?.order ?? [];
  const ratios = view.filter((statement) => statement.kind === "ratio");
  return {
    order: tiers.filter((tier) => typeof tier === "string"),
    ratios: ratios.map(({ criterion, to, min = null, max = null }) => ({
      criterion,
      to,
      min,
      max,
    })),
  };
}

/** Why a ratio cannot hold between a criterion and one ranked below it. */
export function ratioFlaw({ min, max }: Ratio, upper: string, lower: string): string | null {
  if (Number.isNaN(min) || Number.isNaN(max)) return "Write numbers, such as 2 or 1.5.";
  if ([min, max].some((end) => end !== null && end < 1)) {
    return `You ranked ${upper} above ${lower}, so it cannot be worth less. Give 1 or more, or swap the two.`;
  }
  if (min !== null && max !== null && min > max) {
    return `It cannot be at least ${min} times and at most ${max} times as much.`;
  }
  return null;
}

/** The least and the most times that `upper` can be worth `lower`, by a ranking and its ratios. */
export function impliedRatio(ranking: Ranking, upper: string, lower: string): [number, number] {
  return [1 / mostTimes(ranking, lower, upper), mostTimes(ranking, upper, lower)];
}

/** The smallest product of upper bounds along a chain from one to the other (Bellman–Ford). */
function mostTimes({ order, ratios }: Ranking, one: string, other: string): number {
  const bounds = [
    ...order.slice(1).map((id, place) => ({ of: id, per: order[place] ?? id, most: 1 })),
    ...ratios.flatMap(({ criterion, to, min, max }) => [
      { of: criterion, per: to, most: max ?? Infinity },
      { of: to, per: criterion, most: 1 / (min ?? 1) },
    ]),
  ];
  const known = new Map([[other, 1]]);
  const worth = (id: string) => known.get(id) ?? Infinity;
  for (const _ of order) {
    for (const { of, per, most } of bounds) known.set(of, Math.min(worth(of), most * worth(per)));
  }
  return worth(one);
}

/** Why a ratio cannot hold beside the person's other ratios, which imply `[least, most]`. */
export function clash({ min, max }: Ratio, [least, most]: [number, number]): string | null {
  const beyond = (one: number, other: number) => one > other * (1 + ROUNDING);
  const by = "With your order and your other ratios, this can only be";
  if (min !== null && beyond(min, most)) return `${by} ${formatNumber(most, 2)} times or less.`;
  if (max !== null && beyond(least, max)) return `${by} ${formatNumber(least, 2)} times or more.`;
  return null;
}
