import { Check, CircleDashed } from "lucide-react";
import type { SolvedPhase } from "@/api/types";
import { differences, type Entries, entriesIn } from "@/features/decision/entries";
import type { Assessment } from "@/features/decision/queries";
import { useDescriber } from "@/features/decision/useDescriber";
import { NameLists } from "@/features/phases/ProjectNames";
import { settlingCeiling } from "@/model/agenda";
import { isLarge, regretInWords } from "@/model/decisionRules";
import { Button } from "@/ui/Button";
import { formatCount, shareAtMost } from "@/ui/format";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "./decision.module.css";
import { EstimateWarning, RegretWarning } from "./notices";

interface ChecksProps {
  phase: SolvedPhase;
  entries: Entries;
  assessment: Assessment;
  /** Offers to take the portfolio that dominates this one. Without it, the checks are read-only. */
  onSwap?: (entries: Entries) => void;
}

/** Whether a portfolio is feasible, whether another beats it, and how much it risks. */
export function Checks({ phase, entries, assessment, onSwap }: ChecksProps) {
  const { feasible, broken, dominated_by: projects, dominance_proven: proven } = assessment;
  const better = projects && entriesIn({ projects, plan: assessment.dominating_plan });
  const estimate = <EstimateWarning phase={phase} named={!onSwap} />;
  if (!feasible) {
    return (
      <Stack gap={2}>
        <Notice tone="error" title="This portfolio is not feasible">
          {broken.map((sentence) => (
            <p key={sentence}>{sentence}</p>
          ))}
        </Notice>
        {estimate}
      </Stack>
    );
  }
  const large = isLarge(assessment);
  return (
    <Stack gap={2}>
      <ul className={styles.checks}>
        <li>
          <Check /> It keeps to every budget and rule.
        </li>
        {!better && proven && (
          <li>
            <Check /> No other portfolio is sure to be better.
          </li>
        )}
        {!better && !proven && (
          <li>
            <CircleDashed /> No surely better portfolio was found, but one may exist.
          </li>
        )}
        {!large && (
          <li>
            <Check /> Its greatest regret is small: {regretInWords(assessment)}.
          </li>
        )}
      </ul>
      <TakenAsGiven phase={phase} />
      {better && <Dominated {...{ phase, entries, better, onSwap }} />}
      {large && <RegretWarning {...{ assessment, phase }} />}
      {estimate}
    </Stack>
  );
}

function TakenAsGiven({ phase: { outline, model } }: { phase: SolvedPhase }) {
  const [chosen, ceiling] = [outline?.chosen_count, settlingCeiling(model)];
  if (!chosen) return null;
  return (
    <Hint>
      The status of {formatCount(chosen, "project")} is the room’s choice, and is not proven. These
      checks take that as given.{" "}
      {ceiling !== undefined &&
        ceiling > 0 &&
        `Settling without discussion could lose up to ${shareAtMost(ceiling, "the value")} on top of the regret.`}
    </Hint>
  );
}

type DominatedProps = Omit<ChecksProps, "assessment"> & { better: Entries };

function Dominated({ phase, entries, better, onSwap }: DominatedProps) {
  const describer = useDescriber(phase);
  const { entering, leaving, changed } = differences(entries, better);
  const swap = onSwap && (
    <Button small busy={false} onClick={() => onSwap(better)}>
      Take the better one
    </Button>
  );
  return (
    <Notice tone="warning" title="This portfolio is dominated" actions={swap}>
      <p>Another is never worse and sometimes better, whatever the true weights and scores.</p>
      <NameLists
        nameOf={describer(better, entries)}
        lists={[
          ["It adds", entering],
          ["It removes", leaving],
          ["It changes", changed],
        ]}
      />
    </Notice>
  );
}
