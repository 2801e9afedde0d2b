import type { Bands as Room } from "@/api/types";
import { WeightsTable, weightsNote } from "@/features/phases/WeightsTable";
import { treeRows } from "@/model/objectives";
import { formatNumber } from "@/ui/format";
import { EmptyState } from "@/ui/states";
import styles from "./projector.module.css";

/** About as many as fit at the usual size. */
const ROWS = 8;

/** The weights of the room's latest result. A large tree shows only its top. */
export function WeightsStage({ room }: { room: Room }) {
  const tree = room.weight_tree;
  const ranges = room.bands.find(({ number }) => number === tree?.phase)?.outline;
  if (!tree || !ranges) return <EmptyState title="No weights to show" />;
  const official = tree.official_weights;
  const rows = treeRows(tree);
  const topOnly = rows.length > ROWS;
  const shown = rows.filter(({ depth }) => !topOnly || depth === 0).length;
  const size = Math.min(1.25, (ROWS - 0.5) / shown, ROWS / (official?.columns.length ?? 1));
  const margin = official?.percent ? `, ±\u00a0${formatNumber(official.percent)}\u00a0%` : "";
  return (
    <section className={styles.weights} aria-label="Weights">
      <h2>{official ? `Official weights${margin}` : "Weights still open"}</h2>
      <div style={{ fontSize: `${Math.max(size, 0.5)}em` }}>
        <WeightsTable {...{ tree, official, ranges, topOnly }} />
      </div>
      <p>{weightsNote({ tree, official })}</p>
    </section>
  );
}
