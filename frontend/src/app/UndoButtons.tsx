import { useUndoRedo } from "@/api/phaseActions";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { reportFailure } from "@/ui/Toasts";

/**
 * Steps back and forth through the phases that were current, whoever made them. Neither deletes
 * a phase.
 */
export function UndoButtons() {
  const session = useOpenSession();
  const stepping = useUndoRedo(session);
  const current = currentPhase(session);
  if (!current || session.signed_off) return null;
  const [undoTarget, redoTarget] = [session.undo_to, session.redo_to].map((to) =>
    session.phases.find(({ number }) => number === to),
  );
  const step = (direction: "undo" | "redo", to: number) =>
    stepping.mutate({ direction, to }, { onError: reportFailure });
  const undone =
    undoTarget?.number === current.parent
      ? current.label
      : `the move from phase ${undoTarget?.number}`;
  return (
    <>
      {redoTarget && (
        <Button
          variant="quiet"
          title={`Redo phase ${redoTarget.number}: ${redoTarget.label}`}
          busy={stepping.isPending}
          onClick={() => step("redo", redoTarget.number)}
        >
          Redo
        </Button>
      )}
      <Button
        title={undoTarget ? `Undo: ${undone}` : "There is nothing to undo"}
        busy={stepping.isPending || !undoTarget}
        onClick={() => undoTarget && step("undo", undoTarget.number)}
      >
        Undo
      </Button>
    </>
  );
}
