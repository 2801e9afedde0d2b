import clsx from "clsx";
import type { Schemas, SolvedPhase } from "@/api/types";
import { RISING } from "@/charts/columnLayout";
import { ProjectLink } from "@/features/phases/ProjectNames";
import { firstCosts } from "@/model/contested";
import { labeller } from "@/model/labels";
import { Dialog } from "@/ui/Dialog";
import { formatNumber, formatRounded } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { ProjectTable } from "@/ui/ProjectTable";
import { STATUS_WORDS } from "@/ui/status";
import { type Column, Table } from "@/ui/Table";
import styles from "./sure.module.css";

type Found = Schemas["Robustness"];
type Reach = Schemas["ProjectRobustness"];

interface RobustnessDialogProps {
  phase: SolvedPhase;
  found: Found;
  onSelect: (projectId: string) => void;
  onClose: () => void;
}

/** The totals at each margin, and each project's reach, the least robust first. */
export function RobustnessDialog({ phase, found, onSelect, onClose }: RobustnessDialogProps) {
  const { model } = phase;
  const [nameOf, costs, resource] = [
    labeller(model.projects),
    firstCosts(model),
    model.resources?.[0],
  ];
  const cost = ({ id }: Reach) => costs.get(id) ?? 0;
  /** Sorts Discuss first, then by the margin that a status holds to, and the unproven last. */
  const reach = ({ status, holds_to: holdsTo }: Reach) => {
    if (status === null) return Number.MAX_VALUE;
    if (status === "borderline") return -1;
    const holdsThroughout = holdsTo === found.margins.at(-1)?.percent;
    return (holdsTo ?? 0) + (holdsThroughout ? 1 : 0);
  };
  const rows = found.projects.toSorted(
    (one, other) => reach(one) - reach(other) || cost(other) - cost(one),
  );
  const columns: (Column<Reach> | undefined)[] = [
    {
      key: "name",
      header: "Project",
      cell: ({ id }) => <ProjectLink onClick={() => onSelect(id)}>{nameOf(id)}</ProjectLink>,
    },
    resource && {
      key: "cost",
      header: "Cost",
      numeric: true,
      cell: (each) => <Hint>{formatRounded(cost(each), resource.unit)}</Hint>,
    },
    {
      key: "reach",
      header: "As the weights move",
      width: "45%",
      cell: (each) => (
        <span className={styles.reach}>
          <Strip reach={each} margins={found.margins} /> {each.text}
        </span>
      ),
    },
  ];
  return (
    <Dialog
      wide
      title="How far the official weights can move"
      description="All weights move at once, each by a percentage of its official figure. Only proven statuses count."
      onClose={onClose}
    >
      <Margins found={found} />
      <ProjectTable
        label="Projects, the least robust first"
        projects={model.projects}
        rows={rows}
        rowKey={({ id }) => id}
        columns={columns.filter((column) => column !== undefined)}
        maxHeight="max(14rem, 100vh - 29rem)"
      />
    </Dialog>
  );
}

function Margins({ found }: { found: Found }) {
  const rows = [...RISING.toReversed(), ...(found.exact ? [] : ["unproven" as const])];
  type Counted = (typeof rows)[number];
  return (
    <div className={styles.margins}>
      <Table
        wide
        label="Projects at each margin"
        rows={rows}
        rowKey={(row) => row}
        columns={[
          {
            key: "status",
            header: "Margin, %",
            cell: (row) => (row === "unproven" ? "Not proven" : STATUS_WORDS[row]),
          },
          ...found.margins.map((margin) => ({
            key: String(margin.percent),
            header: `±${formatNumber(margin.percent)}`,
            numeric: true,
            cell: (row: Counted) => formatNumber(margin[row]),
          })),
        ]}
      />
    </div>
  );
}

/** A cell for each margin, in the colour of the status that is proven there. */
function Strip({ reach, margins }: { reach: Reach; margins: Found["margins"] }) {
  const { status, holds_from: from, holds_to: to, opens_at: opens } = reach;
  const statusAt = (percent: number) => {
    if (from !== null && to !== null && percent >= from && percent <= to) return status;
    return opens !== null && percent >= opens ? "borderline" : null;
  };
  return (
    <span className={styles.strip} aria-hidden="true">
      {margins.map(({ percent }) => (
        <span key={percent} className={clsx(styles[statusAt(percent) ?? "unproven"])} />
      ))}
    </span>
  );
}
