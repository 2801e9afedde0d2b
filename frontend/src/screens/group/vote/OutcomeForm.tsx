import { useState } from "react";
import { useStartPhase } from "@/api/phaseActions";
import type { Schemas } from "@/api/types";
import { leaderOf, type Motion, splitInWords } from "@/features/rounds/votes";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Field, Select, TextInput } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "../group.module.css";

interface OutcomeFormProps {
  round: number;
  motion: Motion;
  tally: Schemas["VoteCount"][];
  /** The motion is still that of the phase before. */
  outdated: boolean;
}

/** It starts at the way with the most votes, but the outcome is the facilitator's to record. */
export function OutcomeForm({ round, motion, tally, outdated }: OutcomeFormProps) {
  const recording = useStartPhase(useOpenSession());
  const [picked, setPicked] = useState<string>();
  const [reason, setReason] = useState("");
  const leader = leaderOf(tally);
  const split = splitInWords(tally);
  const leading = leader && !split ? keyOf({ outcome: leader.choice, option: leader.option }) : "";
  const chosen = motion.outcomes.find((each) => keyOf(each) === (picked ?? leading));
  const options = motion.outcomes.map((each) => ({
    value: keyOf(each),
    label: `${each.option === null ? "" : "Fund: "}${each.label}${each.obstacle ? " (does not fit)" : ""}`,
  }));

  return (
    <form
      className={styles.newRound}
      onSubmit={(event) => {
        event.preventDefault();
        if (!chosen) return;
        const { outcome, option } = chosen;
        recording.mutate({ changes: [{ kind: "record_vote", round, outcome, option, reason }] });
      }}
    >
      {split && <Notice>{split}</Notice>}
      <Field label="The room decides to">
        <Select
          value={chosen ? keyOf(chosen) : ""}
          options={chosen ? options : [{ value: "", label: "Choose…" }, ...options]}
          onChange={setPicked}
        />
      </Field>
      {chosen?.obstacle && (
        <Notice tone="warning" title="This does not fit, so it cannot be recorded">
          {chosen.obstacle} Record another outcome, or first reopen a project or change the budget.
        </Notice>
      )}
      <Field label="Reason">
        <TextInput
          required
          pattern=".*\S.*"
          maxLength={2_000}
          value={reason}
          onChange={setReason}
        />
      </Field>
      {recording.error && <Notice tone="error">{recording.error.message}</Notice>}
      <Row gap={3}>
        <Button
          type="submit"
          variant="primary"
          busy={recording.isPending}
          disabled={!chosen || chosen.obstacle !== null || outdated}
        >
          Record the outcome
        </Button>
        {chosen && leader && !split && keyOf(chosen) !== leading && (
          <Hint>The most votes were for {leader.label}. The paper shows both.</Hint>
        )}
      </Row>
    </form>
  );
}

function keyOf({ outcome, option }: { outcome: string; option?: string | null }): string {
  return `${outcome} ${option ?? ""}`;
}
