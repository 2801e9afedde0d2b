import type { View } from "../saving/sheet";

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
