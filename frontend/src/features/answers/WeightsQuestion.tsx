import { Plus, X } from "lucide-react";
import { useRef } from "react";
import { flushSync } from "react-dom";
import type { Criterion } from "@/api/types";
import { formatSwing, labeller, labelOf } from "@/model/labels";
import { Button, IconButton } from "@/ui/Button";
import { Hint, Stack } from "@/ui/layout";
import { SortableList } from "@/ui/SortableList";
import styles from "./questions.module.css";
import { Ratios } from "./Ratios";
import { type Ranking, rankingOf, viewOf } from "./ranking";
import type { Entry, Sheet } from "./sheet";

interface WeightsQuestionProps {
  criteria: Criterion[];
  sheet: Sheet;
  onEntry: (entry: Entry) => void;
}

/** Ranks the worst-to-best swings: tap them in order, then drag or use the arrow keys. */
export function WeightsQuestion({ criteria, sheet, onEntry }: WeightsQuestionProps) {
  const holder = useRef<HTMLDivElement>(null);
  const ranking = rankingOf(sheet.weights);
  const { order } = ranking;
  const ids = criteria.map(({ id }) => id);
  const rest = criteria.filter(({ id }) => !order.includes(id));
  const nameOf = labeller(criteria);
  const save = (part: Partial<Ranking>) =>
    onEntry({ weights: viewOf({ ...ranking, ...part }, ids) });

  /** The button that was pressed goes away, so the focus moves to what is left to rank. */
  function changeRanked(next: string[]) {
    flushSync(() => save({ order: next }));
    const target = holder.current?.querySelector<HTMLElement>("ul button") ?? holder.current;
    target?.focus({ preventScroll: true });
  }

  return (
    <Stack ref={holder} tabIndex={-1} className={styles.question}>
      <p aria-live="polite">{prompt(order.length, rest.length)}</p>
      {order.length > 0 && (
        <SortableList
          label="Your ranking"
          {...{ order, nameOf }}
          onReorder={(next) => save({ order: next })}
        >
          {(id, position) => (
            <>
              <span className={styles.place}>{position + 1}</span>
              <Swing criterion={criteria.find((criterion) => criterion.id === id)} />
              <IconButton
                label={`Take out ${nameOf(id)}`}
                onClick={() => changeRanked(order.filter((each) => each !== id))}
              >
                <X />
              </IconButton>
            </>
          )}
        </SortableList>
      )}
      {rest.length > 0 && (
        <ul className={styles.unranked} aria-label="Not ranked">
          {rest.map((criterion) => (
            <li key={criterion.id}>
              <Button onClick={() => changeRanked([...order, criterion.id])}>
                <Plus /> <Swing criterion={criterion} described />
              </Button>
            </li>
          ))}
        </ul>
      )}
      {order.length > 0 && rest.length > 1 && (
        <Hint>You may stop here. The rest then come after these, in no order.</Hint>
      )}
      {order.length > 1 && <Ratios {...{ ranking, nameOf }} onChange={save} />}
    </Stack>
  );
}

function prompt(ranked: number, left: number): string {
  if (ranked === 0) {
    return "Picture a project at its worst on everything. Which one improvement would be worth most?";
  }
  return left > 0
    ? "Which would be worth most after that?"
    : "All ranked. Drag to change the order.";
}

function Swing({ criterion, described }: { criterion?: Criterion; described?: boolean }) {
  if (!criterion) return null;
  return (
    <span className={styles.swing}>
      {labelOf(criterion)} <small className={styles.ends}>{formatSwing(criterion)}</small>
      {described && criterion.description && <small>{criterion.description}</small>}
    </span>
  );
}
