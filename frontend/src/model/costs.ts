import type { Cost, Model, Resource, Schemas } from "@/api/types";
import { formatAmount, tidy } from "@/ui/format";

/** A cost is one amount, or a range of which the budget counts one end. */

export type Fit = NonNullable<Resource["fit"]>;

type Costed = { costs?: Record<string, Cost> };
type Totalled = Pick<Schemas["Portfolio"], "costs_low" | "costs_high">;

export const FIT_WORDS: Record<Fit, string> = {
  low: "low end",
  middle: "middle",
  high: "high end",
};

export function fitOf({ fit }: Pick<Resource, "fit">): Fit {
  return fit ?? "high";
}

export function costEnds(cost: Cost = 0): [number, number] {
  const [low = 0, high = low] = [cost].flat();
  return [low, high];
}

/** What a cost takes from its budget. */
export function countedCost(cost: Cost | undefined, resource: Pick<Resource, "fit">): number {
  const [low, high] = costEnds(cost);
  return { low, middle: tidy((low + high) / 2), high }[fitOf(resource)];
}

/** "€120,000", or "€100,000–€140,000". */
export function formatCost(cost: Cost | undefined, unit: Resource["unit"]): string {
  const [low, high] = costEnds(cost);
  const [from, to] = [formatAmount(low, unit), formatAmount(high, unit)];
  if (from === to) return from;
  const bare = from.endsWith(`\u00a0${unit}`) ? formatAmount(low, null) : from;
  return low < 0 ? `${bare} to ${to}` : `${bare}–${to}`;
}

/** A portfolio's cost, from its low to its high end. */
export function formatTotalCost(portfolio: Totalled, { id, unit }: Resource): string {
  return formatCost([portfolio.costs_low[id] ?? 0, portfolio.costs_high[id] ?? 0], unit);
}

/** The chosen projects, and the synergies whose projects are all among them. */
export function costedIn(model: Pick<Model, "projects" | "rules">, ids: string[]): Costed[] {
  const chosen = new Set(ids);
  const synergies = (model.rules ?? []).filter((rule) => rule.kind === "synergy");
  return [
    ...model.projects.filter(({ id }) => chosen.has(id)),
    ...synergies.filter(({ projects }) => projects.every((id) => chosen.has(id))),
  ];
}

export function hasCostRanges(model: Model, resource: Resource): boolean {
  const everyone = model.projects.map(({ id }) => id);
  return costedIn(model, everyone).some(({ costs }) => {
    const [low, high] = costEnds(costs?.[resource.id]);
    return low !== high;
  });
}
