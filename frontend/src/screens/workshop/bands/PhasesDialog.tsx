import type { PhaseSummary } from "@/api/types";
import { isSearching, lineTo } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Dialog } from "@/ui/Dialog";
import { formatTime } from "@/ui/format";
import { Hint, VisuallyHidden } from "@/ui/layout";
import { Table } from "@/ui/Table";
import styles from "../workshop.module.css";
import { PhaseMenu } from "./PhaseMenu";

/** Every phase of the session, those undone and the what-ifs too. */
export function PhasesDialog({ onClose }: { onClose: () => void }) {
  const { phases, current } = useOpenSession();
  const line = lineTo(phases, current);

  function role(phase: PhaseSummary) {
    if (phase.number === current) return <strong>Current</strong>;
    if (line.includes(phase)) return null;
    return <Hint>{phase.what_if ? "What-if" : "Undone"}</Hint>;
  }

  return (
    <Dialog
      wide
      title="All phases"
      description="No phase is ever lost. Look at any of them, compare it, or go on from it."
      onClose={onClose}
    >
      <Table
        label="All phases"
        rows={phases.toReversed()}
        rowKey={({ number }) => number}
        columns={[
          { key: "phase", header: "Phase", cell: (phase) => <Origin phase={phase} /> },
          { key: "role", header: <VisuallyHidden>Place</VisuallyHidden>, cell: role },
          { key: "sizes", header: "Fund · discuss · drop", numeric: true, cell: sizes },
          {
            key: "menu",
            header: <VisuallyHidden>Options</VisuallyHidden>,
            numeric: true,
            cell: (phase) => <PhaseMenu phase={phase} onChosen={onClose} />,
          },
        ]}
      />
    </Dialog>
  );
}

function Origin({ phase }: { phase: PhaseSummary }) {
  return (
    <span className={styles.stacked}>
      {phase.number} · {phase.label}{" "}
      <small>
        {phase.parent !== null && `From phase ${phase.parent} · `}
        {phase.author} · {formatTime(phase.created_at)}
      </small>
    </span>
  );
}

function sizes(phase: PhaseSummary): string {
  if (!phase.outline) return isSearching(phase) ? "searching" : phase.state;
  if (phase.outline.too_early) return "too early to say";
  const { core, borderline, exterior } = phase.outline.sizes;
  return `${phase.outline.exact ? "" : "estimate: "}${core} · ${borderline} · ${exterior}`;
}
