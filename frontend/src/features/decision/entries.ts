import type { Model, PlanEntry, Project } from "@/api/types";
import { labelOf } from "@/model/labels";
import { alternativeOf, describeEntry, type PlanEntries } from "@/model/plans";

/** A portfolio: its projects by id, each with its option and its start. */
export type Entries = ReadonlyMap<string, PlanEntry>;

/** A choice that release 0.1.0 stored has no plan. */
export function entriesIn(portfolio: { projects: string[]; plan?: PlanEntries | null }): Entries {
  const plan = new Map(Object.entries(portfolio.plan ?? {}));
  return new Map(portfolio.projects.map((id) => [id, plan.get(id) ?? {}]));
}

/** Undefined stands for a project that is not funded. */
export function sameEntry(one?: PlanEntry, other?: PlanEntry): boolean {
  return one && other ? one.option === other.option && one.start === other.start : one === other;
}

/** The projects that only `from` holds, that only `to` holds, and that they hold differently. */
export function differences(from: Entries, to: Entries) {
  return {
    leaving: [...from.keys()].filter((id) => !to.has(id)),
    entering: [...to.keys()].filter((id) => !from.has(id)),
    changed: [...to.keys()].filter((id) => from.has(id) && !sameEntry(from.get(id), to.get(id))),
  };
}

/** "Cyber: Gold instead of Bronze, starts in 2028 instead of 2027". */
function describeChange(project: Project, from: PlanEntry, to: PlanEntry): string {
  const level = ({ option }: PlanEntry) => labelOf(alternativeOf(project, option));
  const parts = [
    from.option !== to.option && `${level(to)} instead of ${level(from)}`,
    from.start !== to.start && `starts in ${to.start} instead of ${from.start}`,
  ];
  return `${labelOf(project)}: ${parts.filter(Boolean).join(", ")}`;
}

/**
 * Gives a function that names a project with its option and start. If `from` and `to` hold the
 * project differently, it says what changes. Work that has `begun` is named without a start, since
 * the plan gives it the current period and not the one in which it really began.
 */
export function describer(
  model: Pick<Model, "projects">,
  begun: ReadonlyMap<string, unknown>,
  to: Entries,
  from: Entries = to,
): (id: string) => string {
  const projects = new Map(model.projects.map((project) => [project.id, project]));
  return (id) => {
    const [project, before, after] = [projects.get(id), from.get(id), to.get(id)];
    if (!project) return id;
    if (before && after && !sameEntry(before, after)) return describeChange(project, before, after);
    const entry = after ?? before ?? {};
    return describeEntry(project, begun.has(id) ? { option: entry.option } : entry);
  };
}
