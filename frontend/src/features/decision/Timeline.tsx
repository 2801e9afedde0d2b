import clsx from "clsx";
import { useState } from "react";
import type { Resource, Schemas, SolvedPhase } from "@/api/types";
import { byPeriod, countedCost } from "@/model/costs";
import { countedLabel, optionsOf } from "@/model/labels";
import { alternativeOf, durationOf, hasLooseStarts, labelWith } from "@/model/plans";
import { Card } from "@/ui/Card";
import { formatRounded, tidy } from "@/ui/format";
import { Select } from "@/ui/inputs";
import { Hint, VisuallyHidden } from "@/ui/layout";
import { ProjectTable } from "@/ui/ProjectTable";
import type { Column } from "@/ui/Table";
import type { Entries } from "./entries";
import { Meter } from "./Meter";
import styles from "./programme.module.css";
import { useMarkedWork } from "./queries";

/** A longer timeline scrolls by itself, under its periods. */
const SCROLLS_ABOVE = 40;

export interface FundedProps {
  phase: SolvedPhase;
  entries: Entries;
  /** Who pays, from the portfolio's assessment. */
  funding: Schemas["Financing"][] | undefined;
  /** The funding is still that of another portfolio. */
  working?: boolean;
  /** Says which portfolio it is, where the screen has several. */
  note?: string;
}

/** When each project runs, under what each period spends of its money. */
export function Timeline({ phase, entries, funding, working, note }: FundedProps) {
  const { model } = phase;
  const marked = useMarkedWork(phase.number);
  const { periods = [], resources = [] } = model;
  const [asked, setResource] = useState("");
  if (periods.length === 0) return null;
  const resource = resources.find(({ id }) => id === asked) ?? resources[0];
  const balances = funding?.find((each) => each.resource === resource?.id)?.periods;
  const rows = model.projects
    .flatMap((project) => {
      const entry = entries.get(project.id);
      if (!entry || marked.get(project.id) === "finished") return [];
      const own = alternativeOf(project, entry.option);
      const first = periods.indexOf(entry.start ?? "");
      const costs = byPeriod(resource && own.costs?.[resource.id]);
      const name = labelWith(project, entry.option);
      return [{ id: project.id, name, first, last: first + durationOf(own) - 1, costs }];
    })
    .toSorted((one, other) => one.first - other.first || one.last - other.last);

  const columns: Column<(typeof rows)[number]>[] = [
    { key: "name", header: "Project", cell: ({ name }) => name },
    ...periods.map((period, place) => ({
      key: `period.${period}`,
      width: `${70 / periods.length}%`,
      header: (
        <div className={styles.period} aria-busy={working}>
          <strong>{period}</strong>
          {resource && <PeriodMoney resource={resource} balance={balances?.[place]} />}
        </div>
      ),
      cell: ({ first, last, costs }: (typeof rows)[number]) => {
        if (place < first || place > last) return null;
        const amount = resource && countedCost(costs[place - first], resource);
        return (
          <span
            className={clsx(
              styles.bar,
              place === first && styles.first,
              place === last && styles.last,
            )}
          >
            {amount ? formatRounded(amount, resource?.unit) : <VisuallyHidden>Runs</VisuallyHidden>}
          </span>
        );
      },
    })),
  ];
  const choice = resources.length > 1 && resource && (
    <Select
      label="Spending to show"
      value={resource.id}
      options={optionsOf(resources)}
      onChange={setResource}
    />
  );
  const shared = periods.length > 1 && resource?.pots?.some((pot) => pot.periods?.length !== 1);
  const hints = [
    rows.length < entries.size && "Finished work is left out.",
    shared && "What is left of a pot counts in every period in which it may pay.",
    hasLooseStarts(model) && "With no loss for delay, this is one schedule; others may fit too.",
  ].filter(Boolean);
  return (
    <Card
      title="Timeline"
      note={[note, resource && countedLabel(model, resource)].filter(Boolean).join(" · ")}
      actions={choice}
    >
      <div className={styles.timeline}>
        <ProjectTable
          projects={model.projects}
          label="Timeline"
          {...{ columns, rows }}
          rowKey={({ id }) => id}
          maxHeight={rows.length > SCROLLS_ABOVE ? "max(20rem, 100vh - 12rem)" : undefined}
        />
      </div>
      {hints.length > 0 && <Hint>{hints.join(" ")}</Hint>}
    </Card>
  );
}

interface PeriodMoneyProps {
  resource: Resource;
  balance: Schemas["PeriodBalance"] | undefined;
}

/** One budget for all periods gives none of them money of its own. */
function PeriodMoney({ resource: { unit, pots }, balance }: PeriodMoneyProps) {
  if (!balance) return <span>…</span>;
  const { spent, unpaid, left } = balance;
  if (!pots?.length) return <span>{formatRounded(spent, unit)} spent</span>;
  return (
    <>
      <Meter used={spent - unpaid} of={tidy(spent + left)} alarm={unpaid > 0} />
      <span>{formatRounded(spent, unit)} spent</span>
      {unpaid > 0 ? (
        <span className={styles.short}>{formatRounded(unpaid, unit)} short</span>
      ) : (
        <span>{formatRounded(left, unit)} left</span>
      )}
    </>
  );
}
