import { type QueryClient, useQueryClient } from "@tanstack/react-query";
import { useMemo } from "react";
import { useUsername } from "@/api/account";
import { openOutbox, useOutboxState } from "@/api/outbox";
import { hasStatus } from "@/api/problems";
import { refreshSession, sessionKey } from "@/api/queryClient";
import { type Plan, planOf } from "@/features/decision/plan";
import { type Decision, savePlan } from "@/features/decision/queries";

const TYPING_PAUSE = 500;

export type PlanEditor = ReturnType<typeof usePlan>;

/** Each plan is saved over the revision that it was edited from, or else refused as stale. */
export function openPlans(client: QueryClient, account: string, session: string) {
  return openOutbox<Plan, number>([account, session, "decision"], async ({ key, body, seen }) => {
    const saved = await savePlan(session, body, seen, key).catch((failure: unknown) => {
      if (hasStatus(failure, 409)) refreshSession(client, session);
      throw failure;
    });
    client.setQueryData<Decision>(sessionKey(session, "decision"), (old) =>
      old && old.revision > saved.revision ? old : saved,
    );
  });
}

/** The decision with this facilitator's edits, which save themselves. */
export function usePlan(session: string, decision: Decision) {
  const outbox = openPlans(useQueryClient(), useUsername(), session);
  const { writes, error, saved } = useOutboxState(outbox);
  const stored = useMemo(() => decision.choice && planOf(decision.choice), [decision.choice]);
  const last = writes.at(-1);
  // The server trims what is typed, so even a saved edit shows until there is a newer one.
  const own = saved && saved.seen + 1 >= decision.revision ? saved : null;
  const revision = own ? own.seen + 1 : decision.revision;
  const put = (plan: Plan, delay: number) =>
    outbox.put("plan", plan, last ? last.seen + 1 : revision, delay);

  return {
    plan: (last ?? own)?.body ?? stored,
    stored,
    revision,
    unsaved: last !== undefined,
    failed: Boolean(error ?? last?.refusal),
    stale: last?.refusal?.code === "stale",
    edit: (plan: Plan) => put(plan, 0),
    type: (plan: Plan) => put(plan, TYPING_PAUSE),
    overwrite() {
      outbox.discard();
      if (last) outbox.put("plan", last.body, revision);
    },
    discard: () => outbox.discard(),
  };
}
