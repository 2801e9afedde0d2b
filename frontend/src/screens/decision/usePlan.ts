import { useQueryClient } from "@tanstack/react-query";
import { useEffect, useMemo, useState, useSyncExternalStore } from "react";
import { isTransient, RESEND_AFTER } from "@/api/problems";
import { refreshSession, sessionKey } from "@/api/queryClient";
import { type Plan, planOf } from "@/features/decision/plan";
import { type Decision, savePlan } from "@/features/decision/queries";
import { useLeaveWarning } from "@/ui/hooks";
import { reportFailure } from "@/ui/Toasts";
import { Autosave } from "./autosave";

const TYPING_PAUSE = 500;

export type PlanEditor = ReturnType<typeof usePlan>;

/** The decision with this facilitator's edits, which save themselves. */
export function usePlan(session: string, decision: Decision) {
  const client = useQueryClient();
  const [autosave] = useState(
    () =>
      new Autosave(async (plan, revision) => {
        const saved = await savePlan(session, plan, revision).catch((failure: unknown) => {
          refreshSession(client, session);
          throw failure;
        });
        client.setQueryData<Decision>(sessionKey(session, "decision"), (old) =>
          old && old.revision > saved.revision ? old : saved,
        );
        return saved.revision;
      }),
  );
  const edited = useSyncExternalStore(autosave.subscribe, autosave.snapshot);
  const unsaved = edited !== null && !edited.saved;
  const error = edited?.error ?? null;
  const stored = useMemo(() => decision.choice && planOf(decision.choice), [decision.choice]);

  useLeaveWarning(unsaved);

  useEffect(() => {
    if (!isTransient(error)) return undefined;
    const timer = setTimeout(() => autosave.flush(), RESEND_AFTER);
    return () => clearTimeout(timer);
  }, [autosave, error]);

  useEffect(() => () => void saveOnLeaving(autosave), [autosave]);

  return {
    // The server trims what is typed, so even a saved edit shows until there is a newer one.
    plan: edited && (unsaved || edited.revision >= decision.revision) ? edited.plan : stored,
    stored,
    // A save is known here a moment before the query tells of it.
    revision: Math.max(decision.revision, edited?.revision ?? 0),
    unsaved,
    error,
    edit: (plan: Plan) => autosave.edit(plan, decision.revision),
    type: (plan: Plan) => autosave.edit(plan, decision.revision, TYPING_PAUSE),
    retry: () => autosave.flush(),
    overwrite: () => autosave.overwrite(decision.revision),
    discard: () => autosave.discard(),
  };
}

/** The screen is gone, so a failure has to be told on whichever comes next. */
function saveOnLeaving(autosave: Autosave): Promise<void> {
  autosave.subscribe(() => {
    const error = autosave.snapshot()?.error;
    if (error) reportFailure(`Your last change to the decision was not saved. ${error.message}`);
  });
  return autosave.flush();
}
