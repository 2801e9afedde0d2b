import { CircleAlert } from "lucide-react";
import { Button } from "@/ui/Button";
import { formatCount, formatList } from "@/ui/format";
import { Row } from "@/ui/layout";
import { BLANK_MEANINGS } from "./fixes";
import styles from "./importing.module.css";
import type { Review, Trouble } from "./plan";

interface BlanksItemProps {
  /** One for each column. */
  blanks: Trouble[];
  review: Review;
  onSeparate: () => void;
}

/** Blank scores in several columns, as one question. */
export function BlanksItem({ blanks, review: { plan, onPlan }, onSeparate }: BlanksItemProps) {
  const columns = blanks.map(({ title, cells }) => `${cells.length} in ${title}`);
  return (
    <li>
      <CircleAlert />
      <div>
        <p>
          Some scores are blank, in {formatCount(blanks.length, "column")}.{" "}
          <span className={styles.quiet}>{formatList(columns, 5)}</span>
        </p>
        <Row>
          {BLANK_MEANINGS.map(({ blank, label }) => (
            <Button key={blank} small onClick={() => onPlan({ ...plan, blank })}>
              {label}
            </Button>
          ))}
          <Button small variant="quiet" onClick={onSeparate}>
            Answer for each column
          </Button>
        </Row>
      </div>
    </li>
  );
}
