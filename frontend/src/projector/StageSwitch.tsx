import { Button } from "@/ui/Button";
import styles from "./stage.module.css";
import type { Stage } from "./staging";

const LABELS: Record<Stage, string> = { join: "Join", round: "Round", results: "Results" };

interface StageSwitchProps {
  stage: Stage;
  hasRound: boolean;
  onChange: (stage: Stage) => void;
}

export function StageSwitch({ stage, hasRound, onChange }: StageSwitchProps) {
  const stages: Stage[] = hasRound ? ["join", "round", "results"] : ["join", "results"];
  return (
    <nav className={styles.switch} aria-label="What to show">
      {stages.map((each) => (
        <Button
          key={each}
          variant="quiet"
          aria-pressed={each === stage}
          onClick={() => onChange(each)}
        >
          {LABELS[each]}
        </Button>
      ))}
    </nav>
  );
}
