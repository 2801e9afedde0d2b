import { useNavigate } from "react-router";
import { useStartPhase } from "@/api/phaseActions";
import type { PhaseSummary } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { reportFailure } from "@/ui/Toasts";
import { workshopPath } from "./paths";
import type { Withdrawal } from "./withdrawals";

/** Withdraws a statement or a rule in a new phase. Undefined once the decision is signed off. */
export function useWithdraw(from: PhaseSummary): ((withdrawal: Withdrawal) => void) | undefined {
  const session = useOpenSession();
  const start = useStartPhase(session);
  const navigate = useNavigate();
  if (session.signed_off) return undefined;
  const whatIf = from.number !== session.current;
  return (withdrawal) => {
    if (start.isPending) return;
    start
      .mutateAsync({ parent: from.number, changes: [withdrawal], what_if: whatIf })
      .then(({ number }) => whatIf && navigate(workshopPath(session.id, number)), reportFailure);
  };
}
