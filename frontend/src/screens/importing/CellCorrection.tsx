import { useState } from "react";
import { Button } from "@/ui/Button";
import { TextInput } from "@/ui/inputs";
import styles from "./importing.module.css";
import { type Review, type Trouble, type TroubledCell, withEdits, withRows } from "./plan";

interface CellCorrectionProps {
  cell: TroubledCell;
  trouble: Trouble;
  review: Review;
}

/** One cell that cannot be read: type what it should say, or leave its row out. */
export function CellCorrection({ cell, trouble, review }: CellCorrectionProps) {
  const { preview, plan, onPlan } = review;
  const suggestion = trouble.kind === "ambiguous" ? null : cell.suggestion;
  const [text, setText] = useState(suggestion ?? cell.text);
  const shared = trouble.kind === "cell" && cell.text !== "";
  const alike = shared ? trouble.cells.filter((other) => other.text === cell.text) : [];
  const fix = (cells: TroubledCell[]) =>
    onPlan(
      withEdits(
        plan,
        cells.map(({ address }) => [address, text]),
      ),
    );
  const nameAt = ["name", "id"]
    .map((role) => preview.columns.findIndex((column) => column.role === role))
    .find((position) => position >= 0);
  const project = preview.rows.find(({ number }) => number === cell.row)?.cells[nameAt ?? -1];
  return (
    <form
      className={styles.correction}
      aria-label={`Cell ${cell.address}`}
      onSubmit={(event) => {
        event.preventDefault();
        fix([cell]);
      }}
    >
      <span className={styles.address}>{cell.address}</span>
      <span className={styles.owner} title={project}>
        {project || cell.text}
      </span>
      {trouble.kind === "odd_row" ? (
        <Button small onClick={() => onPlan(withRows(plan, [cell], true))}>
          Keep as a project
        </Button>
      ) : (
        <>
          <span className={styles.found} title={cell.text}>
            {cell.text || "blank"}
          </span>
          <span aria-hidden>→</span>
          <TextInput
            label={`New text for ${cell.address}`}
            size={9}
            value={text}
            onChange={setText}
          />
          <Button small type="submit" disabled={text === cell.text}>
            Fix
          </Button>
          {alike.length > 1 && (
            <Button small disabled={text === cell.text} onClick={() => fix(alike)}>
              Fix all {alike.length}
            </Button>
          )}
        </>
      )}
      <Button small variant="quiet" onClick={() => onPlan(withRows(plan, [cell], false))}>
        Leave row out
      </Button>
    </form>
  );
}
