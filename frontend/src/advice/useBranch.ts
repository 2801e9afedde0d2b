import { useNavigate } from "react-router";
import { useStartPhase } from "@/api/phaseActions";
import type { Change } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { reportFailure } from "@/ui/Toasts";
import { comparePath } from "@/workshop/paths";

export type Branch = (change: Change, label?: string) => void;

/** Tries a change as a what-if, shown beside its parent. Undefined once the decision is signed off. */
export function useBranch(parent: number): Branch | undefined {
  const session = useOpenSession();
  const start = useStartPhase(session);
  const navigate = useNavigate();
  if (session.signed_off) return undefined;
  return (change, label) => {
    if (start.isPending) return;
    start
      .mutateAsync({ parent, changes: [change], label, what_if: true })
      .then(({ number }) => navigate(comparePath(session.id, parent, number)), reportFailure);
  };
}
