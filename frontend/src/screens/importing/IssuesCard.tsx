import { CircleAlert, CircleCheck } from "lucide-react";
import { useState } from "react";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Row } from "@/ui/layout";
import { BlanksItem } from "./BlanksItem";
import { CellCorrection } from "./CellCorrection";
import { suggestedFixes } from "./fixes";
import styles from "./importing.module.css";
import { LevelsDialog } from "./LevelsDialog";
import { isBlank, listedIssues, questionCount, type Review, type Trouble } from "./plan";
import { ScaleDialog } from "./ScaleDialog";

const FIRST_SHOWN = 3;
const MORE_SHOWN = 50;

/** Everything that must be resolved before the import, in one list. */
export function IssuesCard(review: Review) {
  const troubles = listedIssues(review.preview);
  const [separate, setSeparate] = useState(false);
  if (troubles.length === 0) {
    return (
      <p className={styles.settled} role="status">
        <CircleCheck /> Every cell that is used can be read.
      </p>
    );
  }
  const blanks = troubles.filter(isBlank);
  const together = blanks.length > 1 && !separate;
  return (
    <Card title="To resolve" note={formatCount(questionCount(review.preview), "question")}>
      <ul className={styles.troubles}>
        {troubles
          .filter((trouble) => !(together && isBlank(trouble)))
          .map((trouble) => (
            <IssueItem key={`${trouble.column} ${trouble.cause}`} {...{ trouble, review }} />
          ))}
        {together && <BlanksItem {...{ blanks, review }} onSeparate={() => setSeparate(true)} />}
      </ul>
    </Card>
  );
}

function IssueItem({ trouble, review }: { trouble: Trouble; review: Review }) {
  const { kind, cells } = trouble;
  const actions = suggestedFixes(trouble, review);
  // Where one answer settles them all, the cells would only be in the way.
  const folded =
    kind === "blank" ||
    kind === "blank_year" ||
    (kind === "repeated_id" && review.preview.id_prefix);
  const [shown, setShown] = useState(folded ? 0 : FIRST_SHOWN);
  const [scaling, setScaling] = useState(false);
  const column = review.preview.columns.find(({ letter }) => letter === trouble.column);
  const [valuing, setValuing] = useState(false);
  const concernsWholeTable = kind === "second_table" || kind === "layout" || kind === "levels";
  const listed = concernsWholeTable ? 0 : shown;
  const hidden = cells.length - shown;
  return (
    <li>
      <CircleAlert />
      <div>
        <p>
          {trouble.title && <strong>{trouble.title}: </strong>}
          {trouble.cause}{" "}
          {listed === 0 && <span className={styles.quiet}>{locationOf(trouble)}</span>}
        </p>
        {cells.slice(0, listed).map((cell) => (
          <CellCorrection key={`${cell.address} ${cell.text}`} {...{ cell, trouble, review }} />
        ))}
        <Row className={styles.suggestedFixes}>
          {kind === "levels" && (
            <Button small onClick={() => setValuing(true)}>
              Give the values
            </Button>
          )}
          {actions.map(({ label, plan }) => (
            <Button key={label} small onClick={() => review.onPlan(plan)}>
              {label}
            </Button>
          ))}
          {kind === "scale" && (
            <Button small onClick={() => setScaling(true)}>
              Set the scale
            </Button>
          )}
          {hidden > 0 && !concernsWholeTable && (
            <Button small variant="quiet" onClick={() => setShown(shown + MORE_SHOWN)}>
              {shown ? `Show ${Math.min(hidden, MORE_SHOWN)} more` : "Fix one by one"}
            </Button>
          )}
        </Row>
      </div>
      {scaling && column && (
        <ScaleDialog {...{ column, review }} onClose={() => setScaling(false)} />
      )}
      {valuing && column && (
        <LevelsDialog {...{ column, review }} onClose={() => setValuing(false)} />
      )}
    </li>
  );
}

function locationOf({ kind, column, cells }: Trouble): string {
  if (kind === "second_table")
    return cells.map(({ row, text }) => `Row ${row}: ${text}`).join("; ");
  if (kind === "levels") return cells.map(({ text, address }) => `${text} (${address})`).join(", ");
  // A joined table may lack the column, and then its blanks have no place of their own.
  const addresses = cells
    .slice(0, FIRST_SHOWN)
    .map(({ address, row }) =>
      kind === "blank" && address !== `${column}${row}` ? `row ${row}` : address,
    );
  const rest = cells.length - addresses.length;
  return addresses.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
