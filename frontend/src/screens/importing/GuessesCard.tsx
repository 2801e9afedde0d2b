import { Lightbulb } from "lucide-react";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Row } from "@/ui/layout";
import styles from "./importing.module.css";
import { type Review, withChoice } from "./plan";

/** What was inferred or is on offer, each with its reason and the other ways to read it. */
export function GuessesCard(review: Review) {
  const { guesses } = review.preview;
  if (guesses.length === 0) return null;
  return (
    <Card title="How the sheet is read" note="Nothing here needs an answer">
      <ul className={`${styles.troubles} ${styles.guesses}`}>
        {guesses.map(({ text, choices }) => (
          <li key={text}>
            <Lightbulb />
            <div>
              <p>{text}</p>
              {choices.length > 0 && (
                <Row className={styles.suggestedFixes}>
                  {choices.map((choice) => (
                    <Button
                      key={choice.label}
                      small
                      onClick={() => review.onPlan(withChoice(review, choice))}
                    >
                      {choice.label}
                    </Button>
                  ))}
                </Row>
              )}
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}
