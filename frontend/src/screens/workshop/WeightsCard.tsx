import type { Criterion, SolvedPhase } from "@/api/types";
import { RangeBar } from "@/charts/RangeBar";
import { WeightHelp } from "@/features/phases/Swings";
import { formatSwing, labelOf } from "@/model/labels";
import { Card } from "@/ui/Card";
import { formatRange } from "@/ui/format";
import { Table } from "@/ui/Table";
import styles from "./workshop.module.css";

/** The range that the statements leave open to each weight. */
export function WeightsCard({ phase }: { phase: SolvedPhase }) {
  const range = ({ id }: Criterion) => {
    const { min = 0, max = 1 } = phase.result.weights.find((each) => each.criterion === id) ?? {};
    return (
      <span className={styles.range}>
        <RangeBar low={min} high={max} /> {formatRange(min * 100, max * 100, 1)}&nbsp;%
      </span>
    );
  };
  return (
    <Card title="Weights still open" actions={<WeightHelp />}>
      <Table
        label="Weights still open"
        headless
        rows={phase.model.criteria}
        rowKey={({ id }) => id}
        columns={[
          { key: "name", header: "Criterion", cell: (each) => <CriterionName criterion={each} /> },
          { key: "range", header: "Weight", numeric: true, width: "50%", cell: range },
        ]}
      />
    </Card>
  );
}

export function CriterionName({ criterion }: { criterion: Criterion }) {
  return (
    <span className={styles.stacked}>
      {labelOf(criterion)} <small>{formatSwing(criterion)}</small>
    </span>
  );
}
