import { Lock } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { SolvedPhase } from "@/api/types";
import { CostFitCard } from "@/features/advice/CostFitCard";
import { ApprovedPlanCard } from "@/features/decision/ApprovedPlanCard";
import { editedFrom, overridesOf } from "@/features/decision/choice";
import { entriesIn } from "@/features/decision/entries";
import { PotsCards } from "@/features/decision/PotsCards";
import { type Decision, useReopen } from "@/features/decision/queries";
import { Timeline } from "@/features/decision/Timeline";
import { ExportCard } from "@/features/export/ExportCard";
import { GroupsCard } from "@/features/groups/GroupsCard";
import { ruleLabel } from "@/model/decisionRules";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { FormDialog } from "@/ui/FormDialog";
import { formatTime } from "@/ui/format";
import { Field, TextArea } from "@/ui/inputs";
import { Hint, Page, Row } from "@/ui/layout";
import { Checks } from "./Checks";
import styles from "./decision.module.css";
import { Figures } from "./Figures";
import { OverridesCard } from "./OverridesCard";
import { PlanAgainDialog } from "./PlanAgainDialog";
import { ProjectsCard } from "./ProjectsCard";
import { RecordCard } from "./RecordCard";

interface SignedDecisionProps {
  title: string;
  phase: SolvedPhase;
  decision: Decision;
  signature: Decision["record"][number];
  problem: ReactNode;
}

/** The decision as it was signed off, with the figures recorded then. */
export function SignedDecision({
  title,
  phase,
  decision,
  signature,
  problem,
}: SignedDecisionProps) {
  const [reopening, setReopening] = useState(false);
  const [replanning, setReplanning] = useState(false);
  const { choice, assessment, author, at } = signature;
  const { rule, note } = choice;
  const entries = entriesIn(choice);
  const funded = { phase, entries, funding: assessment?.funding };
  const start = editedFrom(choice);
  const overrides = overridesOf(start, phase);
  const aside = (
    <>
      <ExportCard phase={phase.number} />
      <CostFitCard phase={phase} />
      {assessment && (
        <Card title="Checks" note="at sign-off">
          <Checks {...{ phase, entries, assessment }} />
        </Card>
      )}
      <OverridesCard {...{ phase, entries, overrides, start }} />
      <ApprovedPlanCard phase={phase.number} of={["decision"]} />
      <Card title="When things change">
        <Hint>
          Start a new session from this plan, mark what has started, and see what to change.
        </Hint>
        <Row>
          <Button onClick={() => setReplanning(true)}>Plan again from this decision…</Button>
        </Row>
      </Card>
      <RecordCard record={decision.record} />
    </>
  );
  return (
    <Page title={title} aside={aside}>
      {problem}
      <Card
        title={
          <>
            <Lock className={styles.mark} /> Signed off
          </>
        }
        note={`by ${author} on ${formatTime(at)} · from ${ruleLabel(phase.result, rule)} in phase ${phase.number}`}
        actions={<Button onClick={() => setReopening(true)}>Reopen…</Button>}
      >
        <Figures {...{ phase, entries, assessment }} />
        {note && <Hint className={styles.quote}>“{note}”</Hint>}
      </Card>
      <ProjectsCard {...{ phase, entries, overrides, start }} />
      <GroupsCard {...{ phase, entries }} />
      <Timeline {...funded} />
      <PotsCards {...funded} />
      {replanning && (
        <PlanAgainDialog revision={decision.revision} onClose={() => setReplanning(false)} />
      )}
      {reopening && (
        <ReopenDialog revision={decision.revision} onClose={() => setReopening(false)} />
      )}
    </Page>
  );
}

function ReopenDialog({ revision, onClose }: { revision: number; onClose: () => void }) {
  const [reason, setReason] = useState("");
  const reopen = useReopen(useOpenSession().id);
  return (
    <FormDialog
      verb="Reopen"
      busy={reopen.isPending || reason.trim() === ""}
      error={reopen.error?.message}
      title="Reopen the decision"
      description="The sign-off stays on record, with your name, the time and your reason."
      onSubmit={() => reopen.mutate({ revision, reason })}
      onClose={onClose}
    >
      <Field label="Why is it reopened?">
        <TextArea value={reason} onChange={setReason} />
      </Field>
    </FormDialog>
  );
}
