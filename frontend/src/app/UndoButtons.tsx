import { useRetrace } from "@/api/phaseActions";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { reportFailure } from "@/ui/Toasts";

/** Retraces the room's moves, whoever made them. Nothing is deleted either way. */
export function UndoButtons() {
  const session = useOpenSession();
  const retrace = useRetrace(session);
  const current = currentPhase(session);
  if (!current || session.signed_off) return null;
  const [back, ahead] = [session.undo_to, session.redo_to].map((to) =>
    session.phases.find(({ number }) => number === to),
  );
  const step = (direction: "undo" | "redo", to: number) =>
    retrace.mutate({ direction, to }, { onError: reportFailure });
  const undone =
    back?.number === current.parent ? current.label : `the move from phase ${back?.number}`;
  return (
    <>
      {ahead && (
        <Button
          variant="quiet"
          title={`Redo phase ${ahead.number}: ${ahead.label}`}
          busy={retrace.isPending}
          onClick={() => step("redo", ahead.number)}
        >
          Redo
        </Button>
      )}
      <Button
        title={back ? `Undo: ${undone}` : "There is nothing to undo"}
        busy={retrace.isPending || !back}
        onClick={() => back && step("undo", back.number)}
      >
        Undo
      </Button>
    </>
  );
}
