import { type ReactNode, useRef, useState } from "react";
import type { PlanEntry, SolvedPhase } from "@/api/types";
import { CostFitCard } from "@/features/advice/CostFitCard";
import { ApprovedPlanCard } from "@/features/decision/ApprovedPlanCard";
import {
  dormantOverridesOf,
  type EditedChoice,
  entriesOf,
  type Override,
  overridesOf,
  startingEntries,
  withEntries,
  withEntry,
  withOverride,
  withoutOverride,
} from "@/features/decision/choice";
import { PotsCards } from "@/features/decision/PotsCards";
import { type Decision, useAssessment } from "@/features/decision/queries";
import { Timeline } from "@/features/decision/Timeline";
import { ExportCard } from "@/features/export/ExportCard";
import { GroupsCard } from "@/features/groups/GroupsCard";
import { DECISION_RULES, isRule, type Origin, RULE_NAMES } from "@/model/decisionRules";
import { currentPhase } from "@/model/phases";
import { hasLooseStarts } from "@/model/plans";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Field, Select, Sentence, TextArea } from "@/ui/inputs";
import { Hint, Page, Row } from "@/ui/layout";
import { ErrorState, Loading } from "@/ui/states";
import { Checks } from "./Checks";
import { CompromiseCard } from "./CompromiseCard";
import { Figures } from "./Figures";
import { DecisionHelp, OutdatedNotice } from "./notices";
import { OverridesCard } from "./OverridesCard";
import { ProjectsCard } from "./ProjectsCard";
import { RecordCard } from "./RecordCard";
import { SignOffDialog } from "./SignOffDialog";
import type { ChoiceEditor } from "./useChoice";

interface OpenDecisionProps {
  title: string;
  phase: SolvedPhase;
  decision: Decision;
  edited: EditedChoice;
  editor: ChoiceEditor;
  problem: ReactNode;
}

/** The decision while it can still change. */
export function OpenDecision({
  title,
  phase,
  decision,
  edited,
  editor,
  problem,
}: OpenDecisionProps) {
  const session = useOpenSession();
  const [signing, setSigning] = useState<"waiting" | "open" | null>(null);
  const entries = entriesOf(edited, phase);
  const check = useAssessment(session.id, phase.number, entries);
  const [assessment, working] = [check.data, check.isFetching];
  const funded = { phase, entries, funding: assessment?.funding, working };
  const overrides = overridesOf(edited, phase);
  const unexplained = overrides.filter(({ reason }) => reason.trim() === "").length;
  const origins: Origin[] = [...DECISION_RULES];
  if (edited.listed) origins.push("list");
  if (edited.rule === "compromise") origins.push("compromise");
  const current = currentPhase(session);
  const outdated = current && current.number !== phase.number;

  const obstacle = [
    outdated && "Bring the decision up to date first.",
    assessment?.feasible === false && "The portfolio must be feasible first.",
    unexplained > 0 && `${formatCount(unexplained, "override needs", "overrides need")} a reason.`,
    (editor.failed || check.error) && "The portfolio must be saved and checked first.",
  ].find(Boolean);
  // After "Sign off…", the dialog opens only once the last edit is saved and checked.
  if (signing === "waiting") {
    if (obstacle) setSigning(null);
    else if (!editor.unsaved && !working) setSigning("open");
  }

  // A tick by mistake loses no reason: ticking back restores the override that it replaced.
  const replaced = useRef(new Map<string, Override | undefined>()).current;
  function replaceOverride(id: string, next: EditedChoice) {
    replaced.set(
      id,
      edited.overrides.find(({ project }) => project === id),
    );
    editor.edit(next);
  }
  function fund(id: string, entry: PlanEntry | undefined) {
    const earlier = replaced.get(id);
    const restored = earlier && withOverride(edited, earlier);
    const restores = restored && entriesOf(restored, phase).has(id) === Boolean(entry);
    // A project that the rule holds comes back as the rule has it.
    const usual = entry && startingEntries(edited, phase).get(id);
    replaceOverride(id, restores ? restored : withEntry(edited, phase, id, usual ?? entry));
  }

  const aside = (
    <>
      <Card title="Checks" note={working && "checking…"}>
        {check.error && !working && (
          <ErrorState title="It could not be checked" error={check.error} onRetry={check.refetch} />
        )}
        {!assessment && working && <Loading>Checking the portfolio…</Loading>}
        {assessment && (
          <div aria-busy={working} inert={working}>
            <Checks
              {...{ phase, entries, assessment }}
              onSwap={(better) => editor.edit(withEntries(edited, phase, better))}
            />
          </div>
        )}
      </Card>
      <OverridesCard
        {...{ phase, entries, overrides }}
        start={edited}
        dormant={dormantOverridesOf(edited, phase)}
        onReason={(override) => editor.type(withOverride(edited, override))}
        onUndo={(id) => replaceOverride(id, withoutOverride(edited, id))}
      />
      <Card title="Sign-off">
        <Field label="Note for the record (optional)">
          <TextArea
            rows={2}
            value={edited.note ?? ""}
            onChange={(note) => editor.type({ ...edited, note: note || null })}
          />
        </Field>
        <Row gap={3}>
          <Button variant="primary" busy={Boolean(obstacle)} onClick={() => setSigning("waiting")}>
            Sign off…
          </Button>
          <Hint>{obstacle}</Hint>
        </Row>
      </Card>
      <CompromiseCard {...{ phase, edited }} onStart={editor.edit} />
      <ApprovedPlanCard
        phase={phase.number}
        of={isRule(edited.rule) ? ["decision", edited.rule] : ["decision"]}
        looseStarts={hasLooseStarts(phase.model)}
      />
      <CostFitCard phase={phase} />
      <ExportCard phase={phase.number} />
      <RecordCard record={decision.record} />
    </>
  );

  return (
    <Page title={title} aside={aside}>
      {problem}
      {outdated && <OutdatedNotice {...{ edited, phase, current }} onUpdate={editor.edit} />}
      <Card label="The portfolio">
        <Row spread>
          <Sentence>
            <strong>The portfolio</strong> starts from{" "}
            <Select
              label="Decision rule"
              value={edited.rule}
              options={origins.map((rule) => ({ value: rule, label: RULE_NAMES[rule] }))}
              onChange={(rule) => editor.edit({ ...edited, rule })}
            />{" "}
            in phase {phase.number}
            {overrides.length > 0 && `, with ${formatCount(overrides.length, "override")}`}{" "}
            <DecisionHelp />
          </Sentence>
          <Hint role="status">{saveState(editor)}</Hint>
        </Row>
        <Figures {...{ phase, entries, assessment, working }} />
      </Card>
      <ProjectsCard
        {...{ phase, entries, overrides }}
        start={edited}
        onFund={fund}
        onEntry={(id, entry) => editor.edit(withEntry(edited, phase, id, entry))}
      />
      <GroupsCard {...{ phase, entries }} floors={!outdated} />
      <Timeline {...funded} />
      <PotsCards {...funded} />
      {signing === "open" && assessment && (
        <SignOffDialog
          {...{ phase, entries, overrides, assessment }}
          start={edited}
          revision={editor.revision}
          onClose={() => setSigning(null)}
        />
      )}
    </Page>
  );
}

function saveState({ failed, unsaved }: ChoiceEditor): string {
  if (failed) return "Not saved";
  return unsaved ? "Saving…" : "Saved";
}
