import type { SolvedPhase } from "@/api/types";
import { type EditedChoice, entriesOf } from "@/features/decision/choice";
import { differences } from "@/features/decision/entries";
import type { Decision } from "@/features/decision/queries";
import { useDescriber } from "@/features/decision/useDescriber";
import { NameLists } from "@/features/phases/ProjectNames";
import { RULE_NAMES } from "@/model/decisionRules";
import { labeller } from "@/model/labels";
import { Button } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import type { ChoiceEditor } from "./useChoice";

interface SaveProblemProps {
  editor: ChoiceEditor;
  decision: Decision;
  phase: SolvedPhase;
}

/** Asks which version to keep after a clash. UnsentWork shows any other failure to save. */
export function SaveProblem({ editor, decision, phase }: SaveProblemProps) {
  const { stale, edited, stored } = editor;
  if (!stale || !edited || !stored) return null;
  const action = (text: string, act: () => void) => (
    <Button key={text} small onClick={() => act()}>
      {text}
    </Button>
  );
  if (decision.signed_off) {
    return (
      <Notice
        tone="error"
        title="Your last change was not saved"
        actions={action("Dismiss", editor.discard)}
      >
        Another facilitator signed the decision off first.
      </Notice>
    );
  }
  return (
    <Notice
      tone="error"
      title="Another facilitator changed the decision while you did"
      actions={[action("Use theirs", editor.discard), action("Use mine", editor.overwrite)]}
    >
      <p>You are looking at your version, which is not saved.</p>
      <Theirs mine={edited} theirs={stored} phase={phase} />
    </Notice>
  );
}

interface TheirsProps {
  mine: EditedChoice;
  theirs: EditedChoice;
  phase: SolvedPhase;
}

function Theirs({ mine, theirs, phase }: TheirsProps) {
  const describer = useDescriber(phase);
  const nameOf = labeller(phase.model.projects);
  // Another phase's portfolio is not at hand, so only the same phase's projects are compared.
  const compared = theirs.phase === phase.number ? theirs : mine;
  const [yours, others] = [entriesOf(mine, phase), entriesOf(compared, phase)];
  const { leaving, entering, changed } = differences(yours, others);
  const reasons = theirs.overrides.filter(
    ({ project, reason }) =>
      reason && !mine.overrides.some((own) => own.project === project && own.reason === reason),
  );
  return (
    <>
      {(theirs.rule !== mine.rule || theirs.phase !== mine.phase) && (
        <p>
          Theirs starts from {RULE_NAMES[theirs.rule]} in phase {theirs.phase}.
        </p>
      )}
      {reasons.map(({ project: id, reason }) => (
        <p key={id}>
          Their reason for {nameOf(id)}: “{reason}”
        </p>
      ))}
      {theirs.note && theirs.note !== mine.note && <p>Their note: “{theirs.note}”</p>}
      <NameLists
        nameOf={describer(others, yours)}
        lists={[
          ["Only theirs funds", entering],
          ["Only yours funds", leaving],
          ["In theirs", changed],
        ]}
      />
    </>
  );
}
