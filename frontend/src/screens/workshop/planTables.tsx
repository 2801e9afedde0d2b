import type { Phase, Project, Schemas } from "@/api/types";
import { indexInWords } from "@/model/bands";
import { formatCosts, labelOf } from "@/model/labels";
import { alternativeOf, alternativesOf, openStarts } from "@/model/plans";
import { formatCoreIndex } from "@/ui/format";
import { Hint, Stack } from "@/ui/layout";
import { IndexBar, StatusBadge } from "@/ui/StatusBadge";
import { Table } from "@/ui/Table";
import styles from "./workshop.module.css";

/** How the portfolios carry out one project: with which option, and from when. */

interface PlanProps {
  phase: Phase;
  project: Project;
  standing: Schemas["ProjectResult"];
}

export function OptionsTable({ phase, project, standing }: PlanProps) {
  if (!standing.options) return null;
  const name = ({ id }: { id: string }) => {
    const option = alternativeOf(project, id);
    return (
      <span className={styles.stacked}>
        {labelOf(option)} <small>{formatCosts(option, phase.model)}</small>
      </span>
    );
  };
  return (
    <Table
      label="Options"
      rows={standing.options}
      rowKey={({ id }) => id}
      columns={[
        { key: "name", header: "Option", cell: name },
        { key: "status", header: "Status", cell: (each) => <StatusBadge {...each} /> },
        {
          key: "share",
          header: "Portfolios",
          numeric: true,
          cell: (each) => indexInWords(each, phase.result?.exact === true),
        },
      ]}
    />
  );
}

export function StartsTable({ phase, project, standing }: PlanProps) {
  const { periods = [], delay_loss: loss } = phase.model;
  if (!standing.starts || standing.core_index === 0) return null;
  const shares = new Map(Object.entries(standing.starts));
  const open = alternativesOf(project).flatMap((own) => openStarts(project, own, periods));
  const share = (period: string) => (
    <span className={styles.index}>
      <IndexBar index={shares.get(period) ?? 0} />
      {(phase.result?.exact ? "" : "≈ ") + formatCoreIndex(shares.get(period) ?? 0)}
    </span>
  );
  return (
    <Stack gap={1}>
      <Table
        label="Starts"
        maxHeight="14rem"
        rows={periods.filter((period) => open.includes(period))}
        rowKey={(period) => period}
        columns={[
          { key: "period", header: "Starts in", cell: (period) => period },
          { key: "share", header: "Portfolios", numeric: true, width: "60%", cell: share },
        ]}
      />
      {!loss && (
        <Hint>Delay loses no value, so these are from one schedule that fits each portfolio.</Hint>
      )}
    </Stack>
  );
}
