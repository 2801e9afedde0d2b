import type { Resource, Schemas } from "@/api/types";
import { formatNumber, formatRounded } from "@/ui/format";
import { VisuallyHidden } from "@/ui/layout";
import { statusWord } from "@/ui/status";
import { type Column, Table } from "@/ui/Table";
import styles from "./audit.module.css";
import type { Audit } from "./queries";

type Side = "listed" | "left_out";

const SIDES: Record<Side, string> = { listed: "On it", left_out: "Not on it" };

/** The list against Drop, Discuss and Fund, in the order of the bands. */
export function Standings({ audit, resources }: { audit: Audit; resources: Resource[] }) {
  if (audit.too_early) return null;
  const columns: Column<Side>[] = [
    { key: "side", header: <VisuallyHidden>The list</VisuallyHidden>, cell: (side) => SIDES[side] },
    ...[...audit.standings].reverse().map((standing) => ({
      key: standing.status,
      header: statusWord(standing.status, audit.statuses_proven),
      numeric: true,
      cell: (side: Side) => (
        <Figure
          share={standing[side]}
          resources={resources}
          contrary={standing.status === (side === "listed" ? "exterior" : "core")}
        />
      ),
    })),
  ];
  return (
    <Table<Side>
      label="Our list by status"
      columns={columns}
      rows={["listed", "left_out"]}
      rowKey={String}
    />
  );
}

interface FigureProps {
  share: Schemas["ListPart"];
  resources: Resource[];
  contrary: boolean;
}

function Figure({ share: { projects, costs }, resources, contrary }: FigureProps) {
  const count = formatNumber(projects.length);
  return (
    <div className={styles.figure}>
      {contrary && projects.length > 0 ? <strong>{count}</strong> : count}
      {resources.map(({ id, unit }) => (
        <small key={id}>{projects.length > 0 ? formatRounded(costs[id] ?? 0, unit) : "–"}</small>
      ))}
    </div>
  );
}
