import type { Schemas } from "@/api/types";
import { roundOptions } from "@/features/rounds/wording";
import { Button } from "@/ui/Button";
import { Select } from "@/ui/inputs";
import styles from "./stage.module.css";
import type { Stage, useStage } from "./useStage";

type Round = Schemas["RoundSummary"];

const LABELS: Record<Stage, string> = {
  join: "Join",
  round: "Round",
  views: "Who loses",
  weights: "Weights",
  groups: "Who gets what",
  results: "Results",
};

type StageSwitchProps = ReturnType<typeof useStage> & {
  rounds: Round[];
  hasViews: boolean;
  hasWeights: boolean;
  hasGroups: boolean;
};

export function StageSwitch(props: StageSwitchProps) {
  const { rounds, round, setRound, stage, setStage, hasViews, hasWeights, hasGroups } = props;
  const offered: Record<Stage, boolean> = {
    join: true,
    round: Boolean(round),
    views: hasViews,
    weights: hasWeights,
    groups: hasGroups,
    results: true,
  };
  const stages = (Object.keys(LABELS) as Stage[]).filter((each) => offered[each]);
  return (
    <nav className={styles.switch} aria-label="What to show">
      {round && stage === "round" && rounds.length > 1 && (
        <Select
          label="Round"
          value={String(round.id)}
          options={roundOptions(rounds)}
          onChange={(id) => setRound(Number(id))}
        />
      )}
      {stages.map((each) => (
        <Button
          key={each}
          variant="quiet"
          aria-pressed={each === stage}
          onClick={() => setStage(each)}
        >
          {LABELS[each]}
        </Button>
      ))}
    </nav>
  );
}
