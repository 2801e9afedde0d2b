import type { SolvedPhase } from "@/api/types";
import type { BandProject, BandResult, Standing } from "./bands";
import { countedCost } from "./costs";

/** Above so many projects, bars of equal width are too thin to read. */
const FEW_PROJECTS = 60;
/** So many of the projects to discuss are numbered, in the list and on the bars. */
export const NUMBERED = 6;

export function isLargeProgramme(projectCount: number): boolean {
  return projectCount > FEW_PROJECTS;
}

/** What each project takes from the first budget at its dearest option, as the bands have it. */
export function firstCosts({ projects, resources }: SolvedPhase["model"]): Map<string, number> {
  const resource = resources?.[0];
  if (!resource) return new Map();
  return new Map(
    projects.map((project) => {
      const priced = project.options?.length ? project.options : [project];
      const costs = priced.map((each) => countedCost(each.costs?.[resource.id], resource));
      return [project.id, Math.max(...costs)];
    }),
  );
}

/**
 * Those that matter most first: by cost, times the share of portfolios in the minority. Without
 * costs, the most evenly split.
 */
export function byStake(standings: readonly Standing[], costs: Map<string, number>): Standing[] {
  const minority = ({ core_index: index }: Standing) => Math.min(index, 1 - index);
  const stake = (each: Standing) => minority(each) * Math.abs(costs.get(each.id) ?? 0);
  return standings.toSorted(
    (one, other) => stake(other) - stake(one) || minority(other) - minority(one),
  );
}

/** The projects to discuss, those that matter most first. */
export function toDiscuss(result: Pick<BandResult, "projects">, costs: Map<string, number>) {
  return byStake(
    result.projects.filter(({ status }) => status === "borderline"),
    costs,
  );
}

/** What the projector lists: the projects to discuss, or those that a decision funds. */
export function inFocus(
  result: Pick<BandResult, "projects">,
  costs: Map<string, number>,
  chosen: readonly string[] | null | undefined,
) {
  if (!chosen) return toDiscuss(result, costs);
  const funded = new Set(chosen);
  return byStake(
    result.projects.filter(({ id }) => funded.has(id)),
    costs,
  );
}

/** The columns, each with its place among the first of `listed`. */
export function withNumbers(columns: readonly BandProject[], listed: readonly { id: string }[]) {
  const numbers = new Map(listed.slice(0, NUMBERED).map(({ id }, place) => [id, place + 1]));
  return columns.map((column): BandProject => ({ ...column, number: numbers.get(column.id) }));
}
