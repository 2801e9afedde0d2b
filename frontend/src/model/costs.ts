import type { Cost, Model, Resource, TimedCost } from "@/api/types";
import { sum } from "@/ui/collections";
import { formatAmount, formatRounded, joinAmounts, tidy } from "@/ui/format";

/** A cost is one amount, or a range of which the budget counts one end. */

export type Fit = NonNullable<Resource["fit"]>;

type Costed = { costs?: Record<string, TimedCost> };

export const FIT_WORDS: Record<Fit, string> = {
  low: "low end",
  middle: "middle",
  high: "high end",
};

export function fitOf({ fit }: Pick<Resource, "fit">): Fit {
  return fit ?? "high";
}

/** The budget. With pots it is their sum, worked out here because a draft does not store it. */
export function budgetOf({ pots, budget }: Pick<Resource, "pots" | "budget">): number {
  return pots?.length ? tidy(sum(pots.map((pot) => pot.budget))) : (budget ?? 0);
}

/** The cost in each period from the project's start. A plain cost falls in the first of them. */
export function byPeriod(cost: TimedCost = 0): Cost[] {
  return typeof cost === "object" && "profile" in cost ? cost.profile : [cost];
}

/** The low and the high end of a cost, summed over all periods. */
export function costEnds(cost: TimedCost = 0): [number, number] {
  const ranges = byPeriod(cost).map((part) => [part].flat());
  const low = sum(ranges.map((ends) => ends.at(0) ?? 0));
  const high = sum(ranges.map((ends) => ends.at(-1) ?? 0));
  // Only adding periods brings floating-point noise.
  return ranges.length > 1 ? [tidy(toCostDecimals(low)), tidy(toCostDecimals(high))] : [low, high];
}

/** The middle of two costs has seven decimals at most, so anything finer is noise. */
export function toCostDecimals(amount: number): number {
  return Number(amount.toFixed(7)) + 0;
}

/** What a cost takes from its budget. */
export function countedCost(cost: TimedCost | undefined, resource: Pick<Resource, "fit">): number {
  const [low, high] = costEnds(cost);
  return { low, middle: tidy((low + high) / 2), high }[fitOf(resource)];
}

/** "€120,000", or "€100,000–€140,000". */
export function formatCost(cost: TimedCost | undefined, unit: Resource["unit"]): string {
  const [low, high] = costEnds(cost);
  const [from, to] = [formatAmount(low, unit), formatAmount(high, unit)];
  if (from === to) return from;
  return joinAmounts(from, low < 0 ? " to " : "–", to, unit);
}

/** The same, but "€2.86 M" for one amount of millions. */
export function costInBrief(cost: TimedCost | undefined, unit: Resource["unit"]): string {
  const [low, high] = costEnds(cost);
  return low === high ? formatRounded(low, unit) : formatCost(cost, unit);
}

/** The synergies whose projects are all among these. */
export function synergiesAmong({ rules }: Pick<Model, "rules">, ids: string[]) {
  const chosen = new Set(ids);
  const synergies = (rules ?? []).filter((rule) => rule.kind === "synergy");
  return synergies.filter(({ projects }) => projects.every((id) => chosen.has(id)));
}

export function hasCostRanges(
  model: Pick<Model, "projects" | "rules">,
  resource: Resource,
): boolean {
  const synergies = (model.rules ?? []).filter((rule) => rule.kind === "synergy");
  const options = model.projects.flatMap(({ options }) => options ?? []);
  return [...model.projects, ...options, ...synergies].some(({ costs }: Costed) => {
    const [low, high] = costEnds(costs?.[resource.id]);
    return low !== high;
  });
}
