import { createContext, use } from "react";
import { useNavigate } from "react-router";
import { useStartPhase } from "@/api/phaseActions";
import type { Change, Session } from "@/api/types";
import { reportFailure } from "@/ui/Toasts";
import { workshopPath } from "./paths";

export const OpenSessionContext = createContext<Session | null>(null);

/** The session whose screen this is. It is loaded already, and kept live. */
export function useOpenSession(): Session {
  const session = use(OpenSessionContext);
  if (!session) throw new Error("This screen belongs under a session's route.");
  return session;
}

/** Applies changes to `parent` in a new phase. Unless `parent` is current, that is a what-if. */
export function useApply(parent: number) {
  const session = useOpenSession();
  const start = useStartPhase(session);
  const navigate = useNavigate();
  const whatIf = parent !== session.current;
  /** `then` is told the new phase's number. */
  function applyThen(changes: Change[], then?: (number: number) => void) {
    start.mutateAsync({ parent, changes, what_if: whatIf }).then(({ number }) => {
      then?.(number);
      if (whatIf) navigate(workshopPath(session.id, number));
    }, reportFailure);
  }
  return { apply: (...changes: Change[]) => applyThen(changes), applyThen, busy: start.isPending };
}
