import { useState } from "react";
import type { Criterion, Score } from "@/api/types";
import { tidy } from "@/ui/format";
import styles from "./questions.module.css";
import { SettledNumberInput } from "./SettledNumberInput";
import { limitsOf, NO_ANSWER, typedFlaw } from "./scoring";

type Ends = (number | null)[];

interface TypedScoreProps {
  criterion: Criterion;
  score: Score | null | undefined;
  ranged: boolean;
  onChange: (score: Score) => void;
}

/** A number or two on a continuous scale, by slider or by typing. */
export function TypedScore({ criterion, score, ranged, onChange }: TypedScoreProps) {
  const [flawed, setFlawed] = useState<Ends | null>(null);
  const [notes, setNotes] = useState<Record<string, string | undefined>>({});
  const saved = [score].flat().filter((end) => typeof end === "number");
  const [low = null, high = low] = saved;
  const ends = flawed ?? (ranged ? [low, high] : [low]);
  const [least, most] = limitsOf(criterion);
  const readingNotes = Object.values(notes).filter(Boolean).join(" ");
  const step = 10 ** (Math.round(Math.log10(most - least)) - 2);

  function edit(next: Ends) {
    const numbers = next.filter((end) => end !== null);
    const holds = typedFlaw(next, criterion) === null;
    setFlawed(holds || numbers.length === 0 ? null : next);
    if (holds) onChange(ranged ? numbers : (numbers[0] ?? least));
    else if (score !== undefined) onChange(NO_ANSWER);
  }

  /** A slider pushes the other end along, where typing would wait for it. */
  function slide(position: number, to: number) {
    const pushed = position === 0 ? Math.max : Math.min;
    setNotes({});
    edit(
      ends.map((end, place) =>
        place === position ? to : pushed(Number.isFinite(end) ? Number(end) : to, to),
      ),
    );
  }

  return (
    <>
      {(ranged ? ["From", "To"] : ["Value"]).map((name, position) => {
        const end = ends[position] ?? null;
        const unset = end === null || Number.isNaN(end);
        return (
          <div key={name} className={styles.typed}>
            {ranged && <small>{name}</small>}
            <input
              type="range"
              aria-label={`${name}, by slider`}
              data-unset={unset || undefined}
              {...{ step, min: least, max: most }}
              value={unset ? (least + most) / 2 : end}
              onChange={(event) => slide(position, tidy(event.target.valueAsNumber))}
            />
            <SettledNumberInput
              label={name}
              unit={criterion.unit}
              // A phone's decimal keypad has no minus sign.
              inputMode={least < 0 ? "text" : "decimal"}
              value={end}
              onNote={(note) => setNotes({ ...notes, [name]: note })}
              onChange={(typed) => edit(ends.with(position, typed))}
            />
          </div>
        );
      })}
      {!flawed && readingNotes && (
        <p className={styles.flaw} role="alert">
          {readingNotes}
        </p>
      )}
      {flawed && (
        <p className={styles.flaw} role="alert">
          {typedFlaw(flawed, criterion)} Until then, this has no answer.
        </p>
      )}
    </>
  );
}
