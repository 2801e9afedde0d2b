import type { PlanEntry, Project, Resource, SolvedPhase } from "@/api/types";
import { CountedCost } from "@/features/decision/CountedCost";
import type { Entries } from "@/features/decision/entries";
import { openOptions, type Standing } from "@/model/bands";
import { countedCost, formatCost } from "@/model/costs";
import { labelOf, optionsOf } from "@/model/labels";
import { alternativeOf, nearestEntry, openStarts } from "@/model/plans";
import { Select } from "@/ui/inputs";
import type { Column } from "@/ui/Table";
import styles from "./decision.module.css";

export type OnEntry = (projectId: string, entry: PlanEntry) => void;

/** The option and the start, where the model has any. Without `onEntry` they are read-only. */
export function entryColumns(
  { model }: SolvedPhase,
  entries: Entries,
  begun: ReadonlyMap<string, unknown>,
  onEntry?: OnEntry,
) {
  const periods = model.periods ?? [];
  const change = (project: Project, wanted: PlanEntry) =>
    onEntry?.(
      project.id,
      nearestEntry(project, { ...entries.get(project.id), ...wanted }, periods),
    );

  function option(project: Project) {
    const chosen = entries.get(project.id)?.option;
    if (!project.options?.length) return null;
    if (!onEntry) return chosen && labelOf(alternativeOf(project, chosen));
    if (chosen && project.options.length === 1)
      return <span className={styles.fixed}>{labelOf(alternativeOf(project, chosen))}</span>;
    return (
      <Select
        className={styles.choice}
        label={`Option of ${labelOf(project)}`}
        value={chosen ?? ""}
        options={[
          ...(chosen ? [] : [{ value: "", label: "Add at…" }]),
          ...optionsOf(project.options),
        ]}
        onChange={(id) => change(project, { option: id })}
      />
    );
  }
  function start(project: Project) {
    // The plan gives started work the current period, which is not when it really began.
    if (begun.has(project.id))
      return <span className={onEntry && styles.fixed}>Already started</span>;
    const entry = entries.get(project.id);
    const open = openStarts(project, alternativeOf(project, entry?.option), periods);
    if (!entry?.start || !onEntry || open.length < 2)
      return <span className={onEntry && styles.fixed}>{entry?.start}</span>;
    return (
      <Select
        className={styles.choice}
        label={`Start of ${labelOf(project)}`}
        value={entry.start}
        options={open.map((period) => ({ value: period, label: period }))}
        onChange={(period) => change(project, { start: period })}
      />
    );
  }

  const columns: Column<Project>[] = [];
  if (model.projects.some(({ options }) => options?.length))
    columns.push({ key: "option", header: "Option", cell: option });
  if (periods.length > 0) columns.push({ key: "start", header: "Start", cell: start });
  return columns;
}

/** How a tick adds a project: at the option and the start that most portfolios give it. */
export function likeliestEntry({ model, result }: SolvedPhase, project: Project): PlanEntry {
  const { options = [], starts = {} } = result.projects.find(({ id }) => id === project.id) ?? {};
  const option = options.toSorted((one, other) => other.core_index - one.core_index)[0]?.id;
  const start = Object.entries(starts).toSorted(([, one], [, other]) => other - one)[0]?.[0];
  return nearestEntry(project, { option, start }, model.periods ?? []);
}

interface EntryCostProps {
  project: Project;
  standing: Standing | undefined;
  entry: PlanEntry | undefined;
  resource: Resource;
}

/** That of the chosen option. With none chosen, from the cheapest to the dearest still open. */
export function EntryCost({ project, standing, entry, resource }: EntryCostProps) {
  if (entry || !project.options?.length) {
    const { costs } = alternativeOf(project, entry?.option);
    return <CountedCost cost={costs?.[resource.id]} resource={resource} />;
  }
  const amounts = openOptions(project.options, standing).map(({ costs }) =>
    countedCost(costs?.[resource.id], resource),
  );
  return formatCost([Math.min(...amounts), Math.max(...amounts)], resource.unit);
}
