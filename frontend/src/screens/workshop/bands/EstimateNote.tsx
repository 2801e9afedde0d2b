import { useStartPhase } from "@/api/phaseActions";
import type { SolvedPhase } from "@/api/types";
import { gapsInWords } from "@/features/phases/wording";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Hint } from "@/ui/layout";
import { reportFailure } from "@/ui/Toasts";

/** About as long as a coffee break. */
const LONG_SEARCH_MINUTES = 10;

/** What is still open about a result: the decision rules' gaps, and the offer of a longer search. */
export function EstimateNote({ phase }: { phase: SolvedPhase }) {
  const session = useOpenSession();
  const start = useStartPhase(session);
  const gaps = gapsInWords(phase.result);
  const seconds = LONG_SEARCH_MINUTES * 60;
  const improvable = !phase.result.exact && phase.state === "done" && phase.time_limit < seconds;
  const offered = improvable && phase.number === session.current && !session.signed_off;
  if (gaps.length === 0 && !offered) return null;

  const longer = {
    parent: phase.number,
    changes: [],
    label: "A longer search",
    time_limit: seconds,
  };
  return (
    <Hint>
      {gaps.join(" ")}{" "}
      {offered && (
        <Button
          variant="link"
          busy={start.isPending}
          onClick={() => start.mutate(longer, { onError: reportFailure })}
        >
          Search for up to {LONG_SEARCH_MINUTES} minutes
        </Button>
      )}
    </Hint>
  );
}
