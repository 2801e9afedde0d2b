import { useNavigate } from "react-router";
import { useSetCurrent } from "@/api/phaseActions";
import type { PhaseSummary } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { workshopPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { reportFailure } from "@/ui/Toasts";

/** Moves the room to a phase, and shows it. */
export function useMakeCurrent() {
  const session = useOpenSession();
  const setCurrent = useSetCurrent(session);
  const navigate = useNavigate();
  return (number: number) =>
    setCurrent.mutateAsync(number).then(() => navigate(workshopPath(session.id)), reportFailure);
}

export function makeCurrentText(phase: PhaseSummary): string {
  return phase.what_if ? `Adopt phase ${phase.number}` : `Return to phase ${phase.number}`;
}

export function MakeCurrent({ phase, small }: { phase: PhaseSummary; small?: boolean }) {
  const session = useOpenSession();
  const makeCurrent = useMakeCurrent();
  if (session.signed_off || phase.number === session.current) return null;
  return (
    <Button small={small} onClick={() => makeCurrent(phase.number)}>
      {makeCurrentText(phase)}
    </Button>
  );
}
