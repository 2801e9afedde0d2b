import { Check } from "lucide-react";
import { differencesInWords, rankedIn, sidesInWords } from "@/model/questions";
import { Button } from "@/ui/Button";
import { Hint, Stack } from "@/ui/layout";
import styles from "./questions.module.css";
import { Swing, type WeightsQuestionProps } from "./WeightsQuestion";

const SIDES = [
  { side: "above", end: "min" },
  { side: "below", end: "max" },
] as const;

/** Two swings, and one tap for the side of the ratio on which they stand. */
export function PairQuestion({ question, sheet, onEntry }: WeightsQuestionProps) {
  if (!question.pair) return null;
  const { first, second, ratio = 1 } = question.pair;
  const [words, differences] = [sidesInWords(question), differencesInWords(question)];
  const [given, ...more] = sheet.weights;
  const said = given?.kind === "ratio" && given.criterion === first && !more.length ? given : null;
  return (
    <Stack className={styles.question}>
      <p>Picture a project at its worst on both. Compare these two improvements:</p>
      <ul className={styles.pair} aria-label="The two improvements">
        {rankedIn(question).map((part) => (
          <li key={part.id}>
            <Swing {...{ question, part }} described />
          </li>
        ))}
      </ul>
      {differences && <Hint>{differences}</Hint>}
      <div className={styles.sides}>
        {SIDES.map(({ side, end }) => {
          const chosen = said?.[end] === ratio;
          const view = [{ kind: "ratio" as const, criterion: first, to: second, [end]: ratio }];
          return (
            <Button key={side} aria-pressed={chosen} onClick={() => onEntry({ weights: view })}>
              {chosen && <Check />} {words[side]}
            </Button>
          );
        })}
        {given && (
          <Button variant="quiet" onClick={() => onEntry({ weights: [] })}>
            Clear my answer
          </Button>
        )}
      </div>
    </Stack>
  );
}
