import { Check, Minus } from "lucide-react";
import { useState } from "react";
import type { Cost, Model, PlanEntry, Project, Resource, SolvedPhase } from "@/api/types";
import { CountedCost } from "@/features/decision/CountedCost";
import {
  costRangeOf,
  effectOf,
  type Override,
  type Start,
  startingEntries,
} from "@/features/decision/choice";
import type { Entries } from "@/features/decision/entries";
import { useMarkedWork } from "@/features/decision/queries";
import { type Standing, standingsById } from "@/model/bands";
import { synergiesAmong } from "@/model/costs";
import { countedLabel, labeller, labelOf } from "@/model/labels";
import { alternativeOf, WORK_WORDS } from "@/model/plans";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCoreIndex, formatCount, formatList, formatNumber } from "@/ui/format";
import { Checkbox, Select } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
import { StatusBadge } from "@/ui/StatusBadge";
import { TOO_EARLY } from "@/ui/status";
import { type Column, Table } from "@/ui/Table";
import { useSearchSetting } from "@/ui/useSearchSetting";
import styles from "./decision.module.css";
import { EntryCost, entryColumns, likeliestEntry, type OnEntry } from "./entryColumns";
import { ACTION_WORDS } from "./OverridesCard";

/** Enough to scroll through, and few enough that a tick shows at once. */
const SHOWN_AT_FIRST = 100;
/** A longer list scrolls by itself, which keeps the totals in sight. */
const SCROLLS_ABOVE = 25;

const VIEWS = [
  { value: "all", label: "All" },
  { value: "open", label: "Not settled" },
  { value: "in", label: "Funded" },
  { value: "out", label: "Not funded" },
];

type Line = Project & Pick<Standing, "core_index" | "status" | "proven" | "chosen">;

interface ProjectsCardProps {
  phase: SolvedPhase;
  start: Start;
  entries: Entries;
  overrides: Override[];
  /** Without these the list is frozen, and opens on the funded projects. */
  onFund?: (projectId: string, entry: PlanEntry | undefined) => void;
  onEntry?: OnEntry;
}

export function ProjectsCard(props: ProjectsCardProps) {
  const { phase, start, entries: funded, overrides, onFund, onEntry } = props;
  const marked = useMarkedWork(phase.number);
  const [asked, setView] = useSearchSetting("show");
  const filter = useProjectFilter(phase.model.projects);
  const [whole, setWhole] = useState(false);
  const view = VIEWS.find(({ value }) => value === asked)?.value ?? (onFund ? "all" : "in");
  function inView(line: Line): boolean {
    if (view === "all") return true;
    if (view === "open") return !isSettled(line);
    return funded.has(line.id) === (view === "in");
  }
  const rows = linesOf(phase, Boolean(onFund)).filter(
    (line) => inView(line) && filter.keeps(line.id),
  );
  const shown = whole ? rows : rows.slice(0, SHOWN_AT_FIRST);
  // A total stands only under rows that add up to it.
  const showsAllFunded = shown.filter(({ id }) => funded.has(id)).length === funded.size;

  const standings = standingsById(phase.result);
  const recommended = startingEntries(start, phase);
  const remarks = new Map([
    ...forcedProjects(phase),
    ...[...marked].map(([id, state]) => [id, WORK_WORDS[state]] as const),
    ...overrides.map((each) => [each.project, ACTION_WORDS[effectOf(each, recommended)]] as const),
  ]);
  const name = (line: Line) => (
    <div className={styles.project}>
      {onFund ? (
        <Checkbox
          value={funded.has(line.id)}
          onChange={(value) => onFund(line.id, value ? likeliestEntry(phase, line) : undefined)}
        >
          {labelOf(line)}
        </Checkbox>
      ) : (
        <>
          {funded.has(line.id) ? (
            <Check aria-label="Funded" role="img" />
          ) : (
            <Minus aria-label="Not funded" role="img" />
          )}
          {labelOf(line)}
        </>
      )}
      {remarks.has(line.id) && <span className={styles.remark}>{remarks.get(line.id)}</span>}
    </div>
  );
  const columns: Column<Line>[] = [
    { key: "name", header: "Project", cell: name },
    ...entryColumns(phase, funded, marked, onEntry),
    {
      key: "status",
      header: "Status",
      cell: (line) =>
        standings.has(line.id) ? <StatusBadge {...line} /> : <Hint>{TOO_EARLY}</Hint>,
    },
    {
      key: "index",
      header: phase.result.exact ? "Core index" : "Core index (estimate)",
      numeric: true,
      cell: (line) => (phase.result.too_early ? "–" : formatCoreIndex(line.core_index)),
    },
    ...(phase.model.resources ?? []).map((resource) => ({
      key: `costs.${resource.id}`,
      header: countedLabel(phase.model, resource),
      numeric: true,
      cell: (project: Line) => (
        <EntryCost
          {...{ project, resource }}
          standing={standings.get(project.id)}
          entry={funded.get(project.id)}
        />
      ),
    })),
  ];

  const controls = (
    <>
      <ProjectFilter filter={filter} />
      <Select label="Projects to show" value={view} options={VIEWS} onChange={setView} />
    </>
  );
  return (
    <Card title="Projects" note={onFund && "tick those to fund"} actions={controls}>
      {rows.length === 0 ? (
        <NoMatch filter={filter} />
      ) : (
        <Table
          label="Projects"
          columns={columns}
          rows={shown}
          rowKey={({ id }) => id}
          footer={showsAllFunded ? footerOf(phase.model, funded) : undefined}
          maxHeight={rows.length > SCROLLS_ABOVE ? "max(20rem, 100vh - 23rem)" : undefined}
        />
      )}
      {!whole && rows.length > SHOWN_AT_FIRST && (
        <Hint>
          The first {SHOWN_AT_FIRST} are shown.{" "}
          <Button variant="link" onClick={() => setWhole(true)}>
            Show all {formatNumber(rows.length)}
          </Button>
        </Hint>
      )}
    </Card>
  );
}

/** What the funded projects' synergies add to their costs, and the total. */
function footerOf(model: Model, funded: Entries) {
  const resources = model.resources ?? [];
  if (resources.length === 0 || funded.size === 0) return undefined;
  const nameOf = labeller(model.projects);
  const row = (name: string, costOf: (resource: Resource) => Cost | undefined) => ({
    name,
    cells: Object.fromEntries(
      resources.map((resource) => [
        `costs.${resource.id}`,
        <CountedCost key={resource.id} cost={costOf(resource)} resource={resource} />,
      ]),
    ),
  });
  return [
    ...synergiesAmong(model, [...funded.keys()])
      .filter(({ costs }) => Object.keys(costs ?? {}).length > 0)
      .map(({ projects, costs }) =>
        row(`Doing ${formatList(projects.map(nameOf))} together`, ({ id }) => costs?.[id]),
      ),
    row(`Total of ${formatCount(funded.size, "funded project")}`, (resource) =>
      costRangeOf(resource, model, funded),
    ),
  ];
}

function isSettled({ status, proven }: Line): boolean {
  return proven && status !== "borderline";
}

/** By falling core index. While choosing, those to discuss come first, then the unproven. */
function linesOf({ model, result }: SolvedPhase, choosing: boolean): Line[] {
  const standings = standingsById({ projects: result.projects });
  function place(line: Line): number {
    if (!choosing || line.status === "borderline") return 0;
    return isSettled(line) ? 2 : 1;
  }
  return model.projects
    .flatMap((project) => {
      const standing = standings.get(project.id);
      if (!standing) return [];
      // A standing has options and starts of its own, which are not the project's.
      const { core_index, status, proven, chosen } = standing;
      return [{ ...project, core_index, status, proven, chosen }];
    })
    .toSorted((one, other) => place(one) - place(other) || other.core_index - one.core_index);
}

/** A rule on an option names it, and a project may have several such rules. */
function forcedProjects({ model }: SolvedPhase): [string, string][] {
  const remarks = new Map<string, string[]>();
  for (const rule of model.rules ?? []) {
    if ((rule.kind !== "include" && rule.kind !== "exclude") || rule.decided) continue;
    const word = rule.kind === "include" ? "Mandatory" : "Forced out";
    const project = rule.option && model.projects.find(({ id }) => id === rule.project);
    const remark = project ? `${word}: ${labelOf(alternativeOf(project, rule.option))}` : word;
    remarks.set(rule.project, [...(remarks.get(rule.project) ?? []), remark]);
  }
  return [...remarks].map(([id, said]) => [id, [...new Set(said)].join(" · ")]);
}
