import { useNavigate } from "react-router";
import { useStartPhase } from "@/api/phaseActions";
import type { Change } from "@/api/types";
import { reportFailure } from "@/ui/Toasts";
import { workshopPath } from "@/workshop/paths";
import { useOpenSession } from "./openSession";

/** Makes one change in a new phase. Off the current phase, that is a what-if. */
export function useApply(parent: number) {
  const session = useOpenSession();
  const start = useStartPhase(session);
  const navigate = useNavigate();
  const whatIf = parent !== session.current;
  function apply(change: Change) {
    if (start.isPending) return;
    start
      .mutateAsync({ parent, changes: [change], what_if: whatIf })
      .then(({ number }) => whatIf && navigate(workshopPath(session.id, number)), reportFailure);
  }
  return { apply, busy: start.isPending };
}
