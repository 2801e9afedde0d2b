import { useNavigate } from "react-router";
import type { Phase } from "@/api/types";
import { useRoom } from "@/features/rounds/room";
import { usePutToVote } from "@/features/rounds/usePutToVote";
import { agendaOf, chosenIn, needsNoVote } from "@/model/agenda";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";

/** Leads to the vote that is open, or else puts the agenda's first undecided project to the room. */
export function GoThroughButton({ phase: { number, model, result } }: { phase: Phase }) {
  const { id: session, current, signed_off: signedOff } = useOpenSession();
  const navigate = useNavigate();
  const { room } = useRoom(session);
  const { put, busy } = usePutToVote(session, room?.rounds ?? [], (round) =>
    navigate(sessionPath(session, `group?round=${round}`)),
  );
  const chosen = chosenIn(model);
  const undecided = agendaOf(model).filter((id) => !chosen.has(id));
  const open = room?.rounds.find(({ kind, state }) => kind === "vote" && state === "open");
  const needed = undecided.find(
    (id) => !needsNoVote(result?.projects.find((each) => each.id === id)),
  );
  const next = undecided.find((id) => id === open?.project) ?? needed ?? undecided[0];
  if (!room || next === undefined || number !== current || signedOff) return null;
  return (
    <Button small busy={busy} onClick={() => put(next)}>
      Go through the agenda
    </Button>
  );
}
