import { useState } from "react";
import type { SolvedPhase } from "@/api/types";
import type { Override, Start } from "@/features/decision/choice";
import type { Entries } from "@/features/decision/entries";
import { type Assessment, useSignOff } from "@/features/decision/queries";
import { useOpenSession } from "@/shell/openSession";
import { FormDialog } from "@/ui/FormDialog";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Checks } from "./Checks";
import { Figures } from "./Figures";
import { Overrides } from "./OverridesCard";

interface SignOffDialogProps {
  phase: SolvedPhase;
  entries: Entries;
  start: Start;
  overrides: Override[];
  assessment: Assessment;
  revision: number;
  onClose: () => void;
}

export function SignOffDialog({ onClose, ...latest }: SignOffDialogProps) {
  // What is signed is what was read, even if another facilitator edits meanwhile.
  const [{ phase, entries, start, overrides, assessment, revision }] = useState(latest);
  const session = useOpenSession();
  const signOff = useSignOff(session.id);
  const overtaken = latest.revision !== revision && !signOff.isPending;
  const failure = overtaken
    ? "Another facilitator has just changed the decision. Cancel, and look at it again."
    : signOff.error?.message;
  const chosen = phase.outline?.chosen_count ?? 0;
  return (
    <FormDialog
      wide
      title="Sign off the decision"
      description="This freezes the decision, the phases and the projects. It can be reopened, with a reason that stays on record."
      verb="Sign off"
      busy={signOff.isPending || overtaken}
      error={failure}
      onSubmit={() => signOff.mutateAsync(revision).then(showTop, () => undefined)}
      onClose={onClose}
    >
      {session.has_draft && (
        <Notice tone="warning" title="Projects has edits that are in no phase yet">
          They are not part of this decision. To include them, cancel and start a phase from them.
        </Notice>
      )}
      <Figures {...{ phase, entries, assessment }} />
      <Checks {...{ phase, entries, assessment }} />
      {phase.result.exact && chosen === 0 && (
        <Hint>Phase {phase.number} is exact: every status is proven.</Hint>
      )}
      {overrides.length > 0 && <Overrides {...{ phase, start, entries, overrides }} />}
    </FormDialog>
  );
}

function showTop(): void {
  window.scrollTo({ top: 0 });
}
