import { useNavigate } from "react-router";
import { useStartPhase } from "@/api/phaseActions";
import type { PhaseSummary } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { workshopPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Hint, Row } from "@/ui/layout";
import { reportFailure } from "@/ui/Toasts";

/** About as long as a coffee break. */
const MINUTES = 10;

/**
 * Continues an estimate's search in a new phase with no changes. Unless the estimate is the
 * current phase, the new one is a what-if.
 */
export function SearchLonger({ phase }: { phase: PhaseSummary }) {
  const session = useOpenSession();
  const start = useStartPhase(session);
  const navigate = useNavigate();
  const improvable = phase.state === "done" && phase.outline?.exact === false;
  if (!improvable || session.signed_off) return null;

  const aside = phase.number !== session.current;
  const search = () =>
    start
      .mutateAsync({
        parent: phase.number,
        changes: [],
        label: "A longer search",
        time_limit: MINUTES * 60,
        what_if: aside,
      })
      .then(
        ({ number }) => navigate(workshopPath(session.id, aside ? number : undefined)),
        reportFailure,
      );
  return (
    <Row>
      <Button small busy={start.isPending} onClick={search}>
        Search longer
      </Button>
      <Hint>Goes on from here for up to {MINUTES} minutes, and can be stopped.</Hint>
    </Row>
  );
}
