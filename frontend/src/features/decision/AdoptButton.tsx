import { useState } from "react";
import { useNavigate } from "react-router";
import { sendOnce, useSessionMutation } from "@/api/phaseActions";
import { useSessionList } from "@/api/queries";
import type { Schemas, SolvedPhase } from "@/api/types";
import { isFinal } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { FormDialog } from "@/ui/FormDialog";
import { reportFailure } from "@/ui/Toasts";
import { editedFrom, startChoice, withEntries } from "./choice";
import { entriesIn } from "./entries";
import { type Decision, saveChoice, useDecision } from "./queries";

interface AdoptButtonProps {
  phase: SolvedPhase;
  portfolio: Schemas["Portfolio"];
  children: string;
}

/** Makes a listed portfolio the decision's, and asks first if that replaces another. */
export function AdoptButton({ phase, portfolio, children }: AdoptButtonProps) {
  const session = useOpenSession();
  const decision = useDecision(session.id).data;
  const list = useSessionList(session.id).data;
  const listed = list?.project_list?.plan;
  const [replacing, setReplacing] = useState<Decision | null>(null);
  const navigate = useNavigate();
  const save = useSessionMutation(session.id, ({ choice, revision }: Decision) => {
    const earlier = choice ? editedFrom(choice) : startChoice(phase, "minimax_regret");
    const rules = portfolio.recommended_by;
    const rule = rules.find((each) => each === earlier.rule) ?? rules[0] ?? earlier.rule;
    const edited = withEntries({ ...earlier, rule, listed }, phase, entriesIn(portfolio));
    return sendOnce((header) =>
      saveChoice(session.id, edited, revision, header["Idempotency-Key"]),
    );
  });
  const open = phase.number === session.current && isFinal(phase) && !session.signed_off;
  if (!open || !decision || !list) return null;

  function adopt(over: Decision) {
    setReplacing(null);
    save.mutateAsync(over).then(() => navigate(sessionPath(session.id, "decision")), reportFailure);
  }

  return (
    <>
      <Button
        small
        busy={save.isPending}
        onClick={() => (decision.choice ? setReplacing(decision) : adopt(decision))}
      >
        {children}
      </Button>
      {replacing && (
        <FormDialog
          title="Replace the decision’s portfolio?"
          description="A decision is already under way. Its note stays, and so do the reasons for overrides that still apply."
          onClose={() => setReplacing(null)}
          verb="Replace it"
          onSubmit={() => adopt(replacing)}
        />
      )}
    </>
  );
}
