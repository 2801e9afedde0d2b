import { useState } from "react";
import type { Bands, Schemas } from "@/api/types";
import { momentOf, roundBroughtUp, roundToShow } from "@/features/rounds/queries";
import { roundOptions } from "@/features/rounds/wording";
import { Button } from "@/ui/Button";
import { Select } from "@/ui/inputs";
import styles from "./stage.module.css";

export type Stage = "results" | "groups" | "weights" | "round" | "views" | "join";
type Round = Schemas["RoundSummary"];

/**
 * What the room looks at. Whatever the facilitator did last decides: opening or revealing a round
 * brings it up, and a new phase brings the results back. A choice made here lasts until then.
 * The phase that records a vote leaves that vote up, with its outcome, until work on the decision.
 */
export function useStage(rounds: Round[] | undefined, bands: Bands | undefined) {
  const current = bands?.current;
  const decision = bands?.chosen && JSON.stringify([bands.chosen, bands.signed_off]);
  const [seenDecision, setSeenDecision] = useState<typeof decision>();
  const [seen, setSeen] = useState<{ rounds: Round[]; current: number | null }>();
  const [seenRecorded, setSeenRecorded] = useState<number>();
  const [picked, setPicked] = useState<number>();
  const [stage, setStage] = useState<Stage>("results");
  const known = rounds ?? [];
  const open = known.filter(({ state }) => state === "open").map(({ id }) => id);
  const round = known.find(({ id }) => id === picked) ?? roundToShow(known, open);
  const recorded = known.find((each) => each.kind === "vote" && each.pooled_phase === current)?.id;

  if (rounds && current !== undefined) {
    if (!seen) {
      const unpooled = round?.phase === current && round.pooled_phase === null;
      setSeen({ rounds, current });
      setPicked(round?.id);
      setStage(unpooled ? "round" : "results");
    } else if (momentOf(rounds) !== momentOf(seen.rounds) || current !== seen.current) {
      const news = roundBroughtUp(seen.rounds, rounds);
      setSeen({ rounds, current });
      if (news) setPicked(news.id);
      // A room that sets a floor stays to see what it does.
      if (news || (current !== seen.current && stage !== "groups"))
        setStage(current === seen.current || news?.kind === "vote" ? "round" : "results");
    } else if (recorded !== seenRecorded) {
      // This comes after them, since the rounds and the phases arrive apart and in either order.
      setSeenRecorded(recorded);
      if (recorded !== undefined && round?.state !== "open") {
        setPicked(recorded);
        setStage("round");
      }
    } else if (decision !== seenDecision) {
      setSeenDecision(decision);
      const over = stage === "round" && round?.state !== "open";
      if (decision && (over || bands?.signed_off)) setStage("results");
    }
  }
  return {
    round,
    setRound: setPicked,
    stage: stage === "round" && !round ? "results" : stage,
    setStage,
  };
}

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
  const { rounds, round, setRound, stage, setStage, hasWeights, hasGroups } = props;
  const stages = (Object.keys(LABELS) as Stage[]).filter(
    (each) =>
      (each !== "round" || round) &&
      (each !== "views" || props.hasViews) &&
      (each !== "weights" || hasWeights) &&
      (each !== "groups" || hasGroups),
  );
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
