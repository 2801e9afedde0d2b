import { useState } from "react";
import type { Schemas } from "@/api/types";
import { latestRound, momentOf } from "@/features/rounds/queries";
import { Button } from "@/ui/Button";
import styles from "./stage.module.css";

export type Stage = "results" | "round" | "join";
type Round = Schemas["RoundSummary"];

/**
 * What the room looks at. Whatever the facilitator did last decides: running a round brings the
 * round up, and a new phase brings the results back. A choice made here lasts until then.
 */
export function useStage(rounds: Round[] | undefined, current: number | null | undefined) {
  const round = latestRound(rounds ?? []);
  const moment = rounds && current !== undefined ? momentOf(rounds) : undefined;
  const [seen, setSeen] = useState({ moment, current });
  const [stage, setStage] = useState<Stage | null>(null);
  if (moment !== seen.moment || current !== seen.current) {
    setSeen({ moment, current });
    if (seen.moment !== undefined) setStage(current === seen.current ? "round" : "results");
  }
  const unpooled = round && round.phase === current && round.pooled_phase === null;
  const opening: Stage = unpooled ? "round" : "results";
  return { round, stage: stage ?? opening, setStage };
}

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
