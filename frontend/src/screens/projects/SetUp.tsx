import { Check } from "lucide-react";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Row, VisuallyHidden } from "@/ui/layout";
import { useDraft } from "./draft/useDraft";
import styles from "./projects.module.css";
import { isPick } from "./rules/rules";

interface SetUpProps {
  onCriterion: () => void;
  onBudget: () => void;
  onPick: () => void;
}

/** The steps of a blank sheet, in the order that makes the grid's columns before its rows. */
export function SetUp({ onCriterion, onBudget, onPick }: SetUpProps) {
  const { sheet } = useDraft();
  const judged = sheet.criteria.length > 0;
  const limited = sheet.resources.length > 0 || sheet.rules.some(isPick);
  const steps = [
    {
      done: judged,
      title: "What matters?",
      text: "Name each criterion. Three to six is usual.",
      actions: (
        <Button variant={judged ? "plain" : "primary"} onClick={onCriterion}>
          {judged ? "Name another" : "Name a criterion"}
        </Button>
      ),
    },
    {
      done: limited,
      title: "What limits the choice?",
      text: "Money, staff, or simply how many to pick.",
      actions: !limited && (
        <>
          <Button variant={judged ? "primary" : "plain"} onClick={onBudget}>
            Set a budget
          </Button>
          <Button onClick={onPick}>Set a number</Button>
        </>
      ),
    },
    {
      title: "What is on the table?",
      text: "Enter the projects below. Where a score is unsure, give a wide range, such as 3-\u20608.",
    },
  ];
  return (
    <Card label="Set-up">
      <ol className={styles.steps}>
        {steps.map(({ done, title, text, actions }, place) => (
          <li key={title}>
            <h2>
              <span className={styles.step}>{done ? <Check /> : place + 1}</span>
              {title} {done && <VisuallyHidden>Done.</VisuallyHidden>}
            </h2>
            <p>{text}</p>
            {actions && <Row>{actions}</Row>}
          </li>
        ))}
      </ol>
    </Card>
  );
}
