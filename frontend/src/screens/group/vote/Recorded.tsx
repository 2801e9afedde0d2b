import type { Schemas } from "@/api/types";
import { usePutToVote } from "@/features/rounds/usePutToVote";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Hint, Row, Stack } from "@/ui/layout";
import { useAgenda } from "./useAgenda";

interface RecordedProps {
  outcome: Schemas["VoteRecord"];
  round: Schemas["RoundSummary"];
  rounds: Schemas["RoundSummary"][];
  onOpened: (round: number) => void;
}

/** An outcome that stands, and the step after it. */
export function Recorded({ outcome, round, rounds, onOpened }: RecordedProps) {
  const session = useOpenSession();
  const items = useAgenda();
  const { put, busy } = usePutToVote(session.id, rounds, onOpened);
  const place = items.findIndex(({ id }) => id === round.project);
  const next = [...items.slice(place + 1), ...items].find((each) => !each.decided && !each.follows);
  const end = items.every(({ decided }) => decided)
    ? "Everything on the agenda is decided."
    : "The rest of the agenda needs no vote.";
  return (
    <Stack gap={2}>
      <p role="status">
        <b>Decided: {outcome.text}.</b> {outcome.reason}
      </p>
      {!session.signed_off && items.length > 0 && (
        <Row gap={3}>
          {next ? (
            <Button variant="primary" busy={busy} onClick={() => put(next.id)}>
              Next project
            </Button>
          ) : (
            <ButtonLink variant="primary" to={sessionPath(session.id, "decision")}>
              Go to Decision
            </ButtonLink>
          )}
          <Hint>{next ? next.name : end}</Hint>
        </Row>
      )}
    </Stack>
  );
}
