import type { Change, Criterion, Model, Pot, Project, Resource, Statement } from "@/api/types";
import { budgetOf } from "@/model/costs";
import { meaningOf } from "@/model/entries";
import type { Weighed } from "@/model/objectives";
import { alternativeOf, labelWith } from "@/model/plans";
import { projectEnds } from "@/model/scores";
import { sum } from "@/ui/collections";
import { formatNumber, tidy } from "@/ui/format";

/** From what a form holds to the changes that it asks for. */

/** Changes that are ready to send, or else what the form still needs. */
export type Proposal = { changes: Change[]; label?: string } | { needs: string };

/** As typed: null where blank, NaN where unreadable. */
export interface Bounds {
  min: number | null;
  max: number | null;
}

export const NO_BOUNDS: Bounds = { min: null, max: null };

function stating(statement: Statement, label?: string): Proposal {
  return { changes: [{ kind: "add_weight", statement }], label };
}

/** The proposal, unless all that it adds is in force already and is not being withdrawn. */
export function unlessInForce(
  proposal: Proposal,
  { weights = [], rules = [] }: Pick<Model, "weights" | "rules">,
  withdrawn: { id: string }[],
): Proposal {
  const inForce = [...weights, ...rules]
    .filter((entry) => withdrawn.every(({ id }) => id !== entry.id))
    .map(meaningOf);
  const stands = (change: Change) =>
    (change.kind === "add_weight" && inForce.includes(meaningOf(change.statement))) ||
    (change.kind === "add_rule" && inForce.includes(meaningOf(change.rule)));
  return "changes" in proposal && proposal.changes.every(stands)
    ? { needs: "That already applies." }
    : proposal;
}

function flawOf({ min, max }: Bounds, largest = Number.POSITIVE_INFINITY): string | null {
  const given = [min, max].filter((end) => end !== null);
  if (given.length === 0) return "Fill in one or both numbers for a preview.";
  if (given.some(Number.isNaN)) return "That is not a number.";
  if (given.some((end) => end < 0)) return "A weight is never negative.";
  if (given.some((end) => end > largest)) return "The weights add up to 100 %.";
  if (min !== null && max !== null && min > max) return "Put the smaller number first.";
  return null;
}

export function ranking(tiers: string[][], criteria: Weighed[], inside?: string): Proposal {
  if (tiers.length < 2) return { needs: "Put at least one criterion above another." };
  const order = tiers.map((tier) => (tier.length === 1 ? String(tier[0]) : tier));
  const full = tiers.length === criteria.length && tiers.length > 2;
  const label = inside ? `Ranking inside ${inside}` : "Full ranking";
  return stating({ kind: "rank", order }, full ? label : undefined);
}

export function mostImportant(criterion: string, criteria: Weighed[]): Proposal {
  const others = criteria.map(({ id }) => id).filter((id) => id !== criterion);
  return ranking([[criterion], others], criteria);
}

export function ratio(criterion: string, to: string, bounds: Bounds): Proposal {
  const needs = criterion === to ? "Choose two different criteria." : flawOf(bounds);
  return needs ? { needs } : stating({ kind: "ratio", criterion, to, ...bounds });
}

export function weightRange(criterion: string, percents: Bounds, within?: string | null): Proposal {
  const needs = flawOf(percents, 100);
  if (needs) return { needs };
  const share = (percent: number | null) => (percent === null ? null : tidy(percent / 100));
  const bounds = { min: share(percents.min), max: share(percents.max) };
  return stating({ kind: "range", criterion, ...(within && { within }), ...bounds });
}

export function floor(percent: number | null, criteria: Criterion[]): Proposal {
  if (percent === null) return { needs: "Fill in a percentage for a preview." };
  const needs = flawOf({ min: percent, max: null }, 100);
  if (needs) return { needs };
  if (tidy(percent * criteria.length) > 100) {
    const most = formatNumber(Math.floor(10_000 / criteria.length) / 100);
    return { needs: `With ${criteria.length} criteria, the floor can be ${most} % at most.` };
  }
  return stating({ kind: "floor", min: tidy(percent / 100) });
}

export function centroid(order: string[], percent: number | null): Proposal {
  if (percent === null) return { needs: "Fill in a percentage for a preview." };
  const needs = flawOf({ min: percent, max: null });
  const label = `Weights within ±${formatNumber(percent)} %`;
  return needs ? { needs } : stating({ kind: "centroid", order, percent }, label);
}

/** The rank-order centroid: the mean of all weights that follow a ranking of `count` criteria. */
export function centroidWeights(count: number): number[] {
  const shares = Array.from({ length: count }, (_, place) => 1 / (place + 1) / count);
  return shares.map((_, place) => sum(shares.slice(place)));
}

export function score(
  project: Project,
  criterion: Criterion,
  { min, max }: Bounds,
  option?: string,
): Proposal {
  if (min === null || max === null) return { needs: "Fill in both ends. They may be the same." };
  if (Number.isNaN(min) || Number.isNaN(max)) return { needs: "That is not a number." };
  const ends: [number, number] = min <= max ? [min, max] : [max, min];
  const before = projectEnds(alternativeOf(project, option), criterion);
  if (Math.min(...before) === ends[0] && Math.max(...before) === ends[1]) {
    return { needs: "Move either end for a preview." };
  }
  // Always a range: a single number would be widened again by the criterion's tolerance.
  return {
    changes: [
      { kind: "set_score", project: project.id, option, criterion: criterion.id, score: ends },
    ],
  };
}

export function pointEstimates(projects: Project[]): Proposal {
  if (projects.length === 0) return { needs: "No project to discuss has a range left to narrow." };
  return { changes: [{ kind: "use_point_estimates", projects: projects.map(({ id }) => id) }] };
}

export function budget(resource: Resource, amount: number | null, pot?: Pot): Proposal {
  if (amount === null || amount === budgetOf(pot ?? resource)) {
    return { needs: "Change the amount for a preview." };
  }
  if (Number.isNaN(amount)) return { needs: "That is not a number." };
  if (amount < 0) return { needs: "A budget is never negative." };
  return { changes: [{ kind: "set_budget", resource: resource.id, pot: pot?.id, budget: amount }] };
}

export function force(
  project: Project,
  kind: "include" | "exclude",
  reason: string,
  option?: string,
): Proposal {
  const rule = {
    kind,
    project: project.id,
    ...(option && { option }),
    reason: reason.trim() || null,
  };
  const label = `${labelWith(project, option)} forced ${kind === "include" ? "in" : "out"}`;
  return { changes: [{ kind: "add_rule", rule }], label };
}
