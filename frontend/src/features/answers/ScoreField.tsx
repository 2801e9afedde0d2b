import { useId, useState } from "react";
import type { Criterion, Score } from "@/api/types";
import { formatMark, labelOf } from "@/model/labels";
import { Button } from "@/ui/Button";
import { Hint } from "@/ui/layout";
import styles from "./questions.module.css";
import { afterTap, type Mark, marksOf, spanOf } from "./scoring";
import { TypedScore } from "./TypedScore";

interface ScoreFieldProps {
  criterion: Criterion;
  /** Null is "don't know", and undefined is no answer yet. */
  score: Score | null | undefined;
  onChange: (score: Score | null) => void;
}

/** One score: a value, a range or "don't know". */
export function ScoreField({ criterion, score, onChange }: ScoreFieldProps) {
  const [wanted, setWanted] = useState<"value" | "range" | null>(null);
  // Part of the key of the typed fields, so that "Don’t know" clears what they hold.
  const [resets, setResets] = useState(0);
  const ranged = wanted ? wanted === "range" : Array.isArray(score);
  const marks = marksOf(criterion);
  const title = useId();
  const [worst, best] = [criterion.worst, criterion.best].map((end) => formatMark(criterion, end));

  function toggleRange() {
    setWanted(ranged ? "value" : "range");
    // What is shown must be what is saved, so a range that is switched off keeps its lower end.
    if (ranged && Array.isArray(score)) onChange(score[0] ?? null);
  }

  return (
    <fieldset className={styles.score} aria-labelledby={title}>
      <p id={title} className={styles.scoreTitle}>
        <b>{labelOf(criterion)}</b>{" "}
        <small>
          worst {worst} · best {best}
        </small>
      </p>
      {criterion.description && <Hint>{criterion.description}</Hint>}
      {marks.length > 0 ? (
        <Marks {...{ marks, score, ranged, onChange }} />
      ) : (
        <TypedScore
          key={`${ranged} ${resets}`}
          {...{ criterion, score, ranged }}
          onChange={(typed) => {
            // A range that is taken back while it is retyped keeps its two fields.
            setWanted(ranged ? "range" : "value");
            onChange(typed);
          }}
        />
      )}
      <div className={styles.ways}>
        <Button aria-pressed={ranged} onClick={toggleRange}>
          A range
        </Button>
        <Button
          aria-pressed={score === null}
          onClick={() => {
            setWanted(null);
            setResets(resets + 1);
            onChange(null);
          }}
        >
          Don’t know
        </Button>
      </div>
    </fieldset>
  );
}

type MarksProps = Omit<ScoreFieldProps, "criterion"> & { marks: Mark[]; ranged: boolean };

function Marks({ marks, score, ranged, onChange }: MarksProps) {
  const [low, high] = spanOf(score, marks) ?? [-1, -1];
  return (
    <>
      <div className={typeof marks[0] === "string" ? styles.levels : styles.marks}>
        {marks.map((mark, place) => (
          <Button
            key={mark}
            aria-pressed={place >= low && place <= high}
            onClick={() => onChange(ranged ? afterTap(score, marks, mark) : mark)}
          >
            {mark}
          </Button>
        ))}
      </div>
      {ranged && <Hint>Tap one end of your range, then the other.</Hint>}
    </>
  );
}
