import { useState } from "react";
import { usePhase } from "@/api/queries";
import type { PhaseSummary, SolvedPhase } from "@/api/types";
import { editedFrom, overridesOf } from "@/features/decision/choice";
import { entriesIn } from "@/features/decision/entries";
import type { Choice, Decision } from "@/features/decision/queries";
import { useDescriber } from "@/features/decision/useDescriber";
import { NameLists } from "@/features/phases/ProjectNames";
import { ruleLabel } from "@/model/decisionRules";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Dialog } from "@/ui/Dialog";
import { formatCount, formatTime } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { LoadingOrError } from "@/ui/states";
import styles from "./decision.module.css";
import { Figures } from "./Figures";
import { Overrides } from "./OverridesCard";

type DecisionRecord = Decision["record"][number];

const VERBS = { signed_off: "Signed off", reopened: "Reopened" };

/** Every sign-off and reopening, oldest first. */
export function RecordCard({ record }: Pick<Decision, "record">) {
  const [reading, setReading] = useState<DecisionRecord | null>(null);
  const basis = useOpenSession().phases.find(({ number }) => number === reading?.choice.phase);
  if (record.length === 0) return null;
  return (
    <Card title="On record">
      <ol className={styles.entries}>
        {record.map((entry) => (
          <li key={entry.action + entry.at}>
            <p>
              <strong>{VERBS[entry.action]}</strong> by {entry.author}{" "}
              <small>{formatTime(entry.at)}</small>
            </p>
            <Hint className={styles.quote}>
              {entry.reason ? `“${entry.reason}”` : summarise(entry.choice)}{" "}
              {entry.action === "signed_off" && entry !== record.at(-1) && (
                <Button variant="link" onClick={() => setReading(entry)}>
                  Show what was signed
                </Button>
              )}
            </Hint>
          </li>
        ))}
      </ol>
      {reading && basis && (
        <Dialog
          wide
          title={`Signed off by ${reading.author} on ${formatTime(reading.at)}`}
          description="It was reopened afterwards, so this is not the decision in force."
          onClose={() => setReading(null)}
        >
          <EarlierSignOff entry={reading} basis={basis} />
        </Dialog>
      )}
    </Card>
  );
}

function EarlierSignOff({ entry, basis }: { entry: DecisionRecord; basis: PhaseSummary }) {
  const { data, error, refetch } = usePhase(useOpenSession().id, basis);
  if (data?.number !== basis.number || !data.result)
    return <LoadingOrError {...{ error, refetch }} />;
  return <WhatWasSigned entry={entry} phase={{ ...data, result: data.result }} />;
}

function WhatWasSigned({ entry, phase }: { entry: DecisionRecord; phase: SolvedPhase }) {
  const describer = useDescriber(phase);
  const { choice, assessment } = entry;
  const { projects, rule, note } = choice;
  const start = editedFrom(choice);
  const entries = entriesIn(choice);
  return (
    <>
      <Hint>
        From {ruleLabel(phase.result, rule)} in phase {phase.number}.
      </Hint>
      <Figures {...{ phase, entries, assessment }} />
      <NameLists nameOf={describer(entries)} lists={[["Funded", projects]]} />
      <Overrides {...{ phase, start, entries }} overrides={overridesOf(start, phase)} />
      {note && <Hint className={styles.quote}>The note: “{note}”</Hint>}
    </>
  );
}

function summarise({ phase, projects, overrides, unproven }: Choice): string {
  return [
    `${formatCount(projects.length, "project")} from phase ${phase}`,
    overrides.length > 0 && formatCount(overrides.length, "override"),
    unproven.length > 0 && formatCount(unproven.length, "unproven status", "unproven statuses"),
  ]
    .filter(Boolean)
    .join(" · ");
}
