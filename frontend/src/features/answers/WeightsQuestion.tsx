import { Plus, X } from "lucide-react";
import { useRef } from "react";
import { flushSync } from "react-dom";
import { formatSwing, labeller, labelOf } from "@/model/labels";
import { criteriaOf, isObjective, swingOf, type Weighed } from "@/model/objectives";
import { differencesInWords, type Question, rankedIn, withinOf } from "@/model/questions";
import { Button, IconButton } from "@/ui/Button";
import { Hint, Stack } from "@/ui/layout";
import { SortableList } from "@/ui/SortableList";
import styles from "./questions.module.css";
import { Ratios } from "./Ratios";
import { type Ranking, rankingOf, viewOf } from "./ranking";
import type { Sheet, SheetEdit } from "./sheet";

export interface WeightsQuestionProps {
  question: Question;
  sheet: Sheet;
  onEntry: (entry: SheetEdit) => void;
}

/** Ranks the worst-to-best swings: tap them in order, then drag or use the arrow keys. */
export function WeightsQuestion({ question, sheet, onEntry }: WeightsQuestionProps) {
  const swings = rankedIn(question);
  const differences = differencesInWords(question);
  const holder = useRef<HTMLDivElement>(null);
  const ranking = rankingOf(sheet.weights);
  const { order } = ranking;
  const ids = swings.map(({ id }) => id);
  const rest = swings.filter(({ id }) => !order.includes(id));
  const nameOf = labeller(swings);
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
      <p aria-live="polite">{prompt(question, order.length, rest.length)}</p>
      {differences && <Hint>{differences}</Hint>}
      {order.length > 0 && (
        <SortableList
          label="Your ranking"
          {...{ order, nameOf }}
          onReorder={(next) => save({ order: next })}
        >
          {(id, position) => (
            <>
              <span className={styles.place}>{position + 1}</span>
              <Swing question={question} part={swings.find((part) => part.id === id)} />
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
          {rest.map((part) => (
            <li key={part.id}>
              <Button onClick={() => changeRanked([...order, part.id])}>
                <Plus /> <Swing {...{ question, part }} described />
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

function prompt(question: Question, ranked: number, left: number): string {
  if (ranked === 0) {
    const within = withinOf(question);
    const whole = rankedIn(question).some((part) => criteriaOf(question, part).length > 1);
    return [
      `Picture a project at its worst on ${within ? `all of ${within}` : "everything"}.`,
      "Which one improvement would be worth most?",
      ...(whole ? ["Each brings all that is listed under it."] : []),
    ].join(" ");
  }
  return left > 0
    ? "Which would be worth most after that?"
    : "All ranked. Drag to change the order.";
}

interface SwingProps {
  question: Question;
  part?: Weighed;
  /** Until it is ranked. Then it is kept short, so that the whole ranking stays in view. */
  described?: boolean;
}

export function Swing({ question, part, described }: SwingProps) {
  if (!part) return null;
  const spans =
    described && isObjective(part)
      ? criteriaOf(question, part).map((each) => [each.id, `${labelOf(each)} ${formatSwing(each)}`])
      : [[part.id, swingOf(question, part, 3)]];
  return (
    <span className={styles.swing}>
      {labelOf(part)}
      {spans.map(([id, span]) => (
        <small key={id} className={styles.ends}>
          {" "}
          {span}
        </small>
      ))}
      {described && part.description && <small>{part.description}</small>}
    </span>
  );
}
