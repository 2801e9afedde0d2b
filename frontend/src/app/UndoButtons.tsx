import { useSetCurrent } from "@/api/phaseActions";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { reportFailure } from "@/ui/Toasts";

/** Steps the room back a phase, or forward again. Nothing is deleted either way. */
export function UndoButtons() {
  const session = useOpenSession();
  const setCurrent = useSetCurrent(session);
  const current = currentPhase(session);
  if (!current || session.signed_off) return null;
  const undone = session.phases.findLast((each) => each.parent === current.number && !each.what_if);
  const moveTo = (number: number | null) =>
    number !== null && setCurrent.mutate(number, { onError: reportFailure });
  return (
    <>
      {undone && (
        <Button
          variant="quiet"
          title={`Redo phase ${undone.number}: ${undone.label}`}
          busy={setCurrent.isPending}
          onClick={() => moveTo(undone.number)}
        >
          Redo
        </Button>
      )}
      <Button
        title={current.parent === null ? "This is the first phase" : `Undo: ${current.label}`}
        busy={setCurrent.isPending || current.parent === null}
        onClick={() => moveTo(current.parent)}
      >
        Undo
      </Button>
    </>
  );
}
