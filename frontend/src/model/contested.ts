import type { Bands, SolvedPhase } from "@/api/types";
import { inAgendaOrder } from "./agenda";
import type { BandProject, BandResult, Standing } from "./bands";
import { countedCost } from "./costs";
import { alternativesOf } from "./plans";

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
      const costs = alternativesOf(project).map((each) =>
        countedCost(each.costs?.[resource.id], resource),
      );
      return [project.id, Math.max(...costs)];
    }),
  );
}

/** A project in a list beside the bands. If it has a number, its bar has the same. */
type Listed = Standing & { number?: number };

/**
 * Sorts by the money in dispute, the most first. That is a project's cost, times the share of
 * portfolios that disagree with the majority about it. Without costs, that share alone decides.
 */
function byStake(standings: readonly Standing[], costs: Map<string, number>): Standing[] {
  const minority = ({ core_index: index }: Standing) => Math.min(index, 1 - index);
  const stake = (each: Standing) => minority(each) * Math.abs(costs.get(each.id) ?? 0);
  return standings.toSorted(
    (one, other) => stake(other) - stake(one) || minority(other) - minority(one),
  );
}

/**
 * Numbers the first few projects to discuss. A project on the agenda takes its number there, so
 * it keeps that number while those before it are decided.
 */
function numbered(standings: Standing[], agenda: readonly string[] = []): Listed[] {
  const order = [...new Set([...agenda, ...standings.map(({ id }) => id)])];
  return standings.map((standing, place) =>
    place < NUMBERED && standing.status === "borderline"
      ? { ...standing, number: order.indexOf(standing.id) + 1 }
      : standing,
  );
}

/** The projects to discuss: in the agenda's order, or else those with most at stake first. */
export function toDiscuss(
  result: Pick<BandResult, "projects">,
  costs: Map<string, number>,
  agenda: readonly string[],
): Listed[] {
  const open = result.projects.filter(({ status }) => status === "borderline");
  return numbered(inAgendaOrder(byStake(open, costs), agenda), agenda);
}

/** What the projector lists: the projects to discuss, or those that a decision funds. */
export function projectorList(
  result: Pick<BandResult, "projects">,
  costs: Map<string, number>,
  { chosen, agenda = [] }: Pick<Bands, "chosen" | "agenda">,
): Listed[] {
  const agendaIds = agenda.map(({ project }) => project);
  if (!chosen) return toDiscuss(result, costs, agendaIds);
  const ids = new Set(chosen);
  const funded = result.projects.filter(({ id }) => ids.has(id));
  return numbered(byStake(funded, costs));
}

/** Gives each column the number that its project has in the list, if any. */
export function withNumbers(columns: readonly BandProject[], listed: readonly Listed[]) {
  const numbers = new Map(listed.map(({ id, number }) => [id, number]));
  return columns.map((column): BandProject => ({ ...column, number: numbers.get(column.id) }));
}
