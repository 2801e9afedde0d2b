import type { PhaseSummary } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { ButtonLink } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import { MakeCurrent } from "./MakeCurrent";
import { comparePath, workshopPath } from "./paths";

/** Says that the screen shows another phase than the room's. */
export function ElsewhereNotice({ phase }: { phase: PhaseSummary }) {
  const { id, current } = useOpenSession();
  return (
    <Notice
      tone="warning"
      title={`You are looking at ${phase.what_if ? "a what-if, " : ""}phase ${phase.number}`}
      actions={
        <>
          <ButtonLink small to={workshopPath(id)}>
            Show the current phase
          </ButtonLink>
          <ButtonLink small to={comparePath(id, current ?? phase.number, phase.number)}>
            Compare the two
          </ButtonLink>
          <MakeCurrent phase={phase} small />
        </>
      }
    >
      The room is at phase {current}. A statement made here branches a what-if.
    </Notice>
  );
}
