import type { Cost, Criterion, Model, Project, Resource } from "@/api/types";
import { formatAmount, joinAmounts } from "@/ui/format";
import type { Option } from "@/ui/inputs";
import { costEnds, FIT_WORDS, fitOf, formatCost, hasCostRanges } from "./costs";

interface Named {
  id: string;
  name?: string | null;
}

export function labelOf(part: Named): string {
  return part.name || part.id;
}

/** Finds labels by id. The id stands in for a part that is gone. */
export function labeller(parts: readonly Named[]): (id: string) => string {
  const labels = new Map(parts.map((part) => [part.id, labelOf(part)]));
  return (id) => labels.get(id) ?? id;
}

export function optionsOf(parts: readonly Named[]): Option[] {
  return parts.map((part) => ({ value: part.id, label: labelOf(part) }));
}

/** A score in its criterion's units, or the name of the level that it is. */
export function formatMark(criterion: Criterion, score: number): string {
  const level = criterion.levels?.find((each) => each.score === score);
  return level?.name ?? formatAmount(score, criterion.unit);
}

/** What a weight is the worth of: "from 24 to 0 months". */
export function formatSwing(criterion: Criterion): string {
  const [worst, best] = [
    formatMark(criterion, criterion.worst),
    formatMark(criterion, criterion.best),
  ];
  return `from ${joinAmounts(worst, " to ", best, criterion.unit)}`;
}

type Priced = Pick<Project, "costs" | "options">;

/** With options, from the cheapest to the dearest. */
export function costSpan(project: Priced, resource: string): Cost {
  const priced = project.options?.length ? project.options : [project];
  const ends = priced.flatMap(({ costs }) => costEnds(costs?.[resource]));
  return [Math.min(...ends), Math.max(...ends)];
}

/** What a project costs in every resource: "€120,000 · 2 staff". Empty where there is none. */
export function formatCosts(project: Priced, model: Model): string {
  return (model.resources ?? [])
    .map(({ id, unit }) => formatCost(costSpan(project, id), unit))
    .join(" · ");
}

/** "Cost", or where costs are ranges the figure that the budget counts: "Cost, middle". */
export function countedLabel(model: Pick<Model, "projects" | "rules">, resource: Resource): string {
  const label = labelOf(resource);
  return hasCostRanges(model, resource) ? `${label}, ${FIT_WORDS[fitOf(resource)]}` : label;
}
