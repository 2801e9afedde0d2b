import type { Schemas } from "@/api/types";
import { Button } from "@/ui/Button";
import { Hint, Stack } from "@/ui/layout";
import styles from "./questions.module.css";
import type { Sheet, SheetEdit } from "./sheet";

interface VoteQuestionProps {
  project: Schemas["AskedProject"];
  sheet: Sheet;
  onEntry: (entry: SheetEdit) => void;
}

/** One tap votes, and another changes the vote. */
export function VoteQuestion({ project, sheet, onEntry }: VoteQuestionProps) {
  const options = project.options?.map(({ id, name, cost }) => ({
    vote: { choice: "fund", option: id } as const,
    label: `Fund: ${name}`,
    cost,
  }));
  const ballot: { vote: Schemas["Vote"]; label: string; cost?: string | null }[] = [
    ...(options ?? [{ vote: { choice: "fund" }, label: "Fund", cost: project.cost }]),
    { vote: { choice: "drop" }, label: "Drop" },
    { vote: { choice: "abstain" }, label: "Abstain" },
  ];
  return (
    <Stack className={styles.question}>
      <fieldset className={styles.ballot} aria-label={`Vote on ${project.name}`}>
        {ballot.map(({ vote, label, cost }) => (
          <Button
            key={`${vote.choice} ${vote.option}`}
            aria-pressed={sheet.vote?.choice === vote.choice && sheet.vote.option === vote.option}
            onClick={() => onEntry({ vote })}
          >
            {label} {cost && <span>{cost}</span>}
          </Button>
        ))}
      </fieldset>
      {project.description && <p className={styles.description}>{project.description}</p>}
      <Hint>A vote can be changed until the round closes.</Hint>
    </Stack>
  );
}
