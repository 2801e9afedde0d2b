import type { Model, Option, PlanEntry, Project, Schemas } from "@/api/types";
import { byPeriod } from "./costs";
import { labeller, labelOf } from "./labels";

/** The option and the start of each project in a portfolio, by its id. */
export type PlanEntries = Record<string, PlanEntry>;

/** What has costs and scores: an option, or a project that has none. */
export type Alternative = Project | Option;

/** Whether a portfolio is more than its list of projects. */
export function hasPlans({ periods, projects }: Pick<Model, "periods" | "projects">): boolean {
  return Boolean(periods?.length) || projects.some(({ options }) => options?.length);
}

/** Its options, or else itself. A draft's projects have them too. */
export function alternativesOf<Owner extends { id: string; options?: object[] }>(
  project: Owner,
): (Owner | NonNullable<Owner["options"]>[number])[] {
  return project.options?.length ? project.options : [project];
}

export function alternativeOf(project: Project, option?: string | null): Alternative {
  return project.options?.find(({ id }) => id === option) ?? project;
}

/** "Cyber (Gold)". The id stands in for an option that is gone. */
export function labelWith(project: Project, option?: string | null): string {
  return option
    ? `${labelOf(project)} (${labeller(project.options ?? [])(option)})`
    : labelOf(project);
}

/** How many periods it takes, which is the length of its longest cost profile. */
export function durationOf({ costs }: Pick<Alternative, "costs">): number {
  return Math.max(1, ...Object.values(costs ?? {}).map((cost) => byPeriod(cost).length));
}

/** The periods in which it may start, and still end by the last one. */
export function openStarts(project: Project, own: Alternative, periods: string[]): string[] {
  const [allowed, latest] = [
    project.starts ?? periods.slice(0, 1),
    periods.length - durationOf(own),
  ];
  return periods.filter((period, place) => place <= latest && allowed.includes(period));
}

/** With no loss for delay, a portfolio's starts are only those of one schedule that fits. */
export function hasLooseStarts(model: Pick<Model, "periods" | "delay_loss">): boolean {
  return (model.periods?.length ?? 0) > 1 && !model.delay_loss;
}

export type WorkState = Schemas["Work"]["state"];

export const WORK_WORDS: Record<WorkState, string> = {
  not_started: "Not started",
  started: "Under way",
  finished: "Finished",
};

/**
 * The `wanted` option and start, where the project allows them. Otherwise its first option, and
 * its earliest start.
 */
export function nearestEntry(project: Project, wanted: PlanEntry, periods: string[]): PlanEntry {
  const option = (project.options?.find(({ id }) => id === wanted.option) ?? project.options?.[0])
    ?.id;
  const starts = openStarts(project, alternativeOf(project, option), periods);
  const start = starts.find((each) => each === wanted.start) ?? starts[0];
  return { ...(option && { option }), ...(start && { start }) };
}

/** A plan that was made for another model, as near as this one allows, and in its order. */
export function planIn(
  { projects, periods = [] }: Pick<Model, "projects" | "periods">,
  plan: PlanEntries,
): PlanEntries {
  const wanted = new Map(Object.entries(plan));
  return Object.fromEntries(
    projects.flatMap((project) => {
      const entry = wanted.get(project.id);
      return entry ? [[project.id, nearestEntry(project, entry, periods)]] : [];
    }),
  );
}

/** "Cyber (Gold) from 2028". */
export function describeEntry(project: Project, { option, start }: PlanEntry): string {
  const name = labelWith(project, option);
  return start ? `${name} from ${start}` : name;
}
