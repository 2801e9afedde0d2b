import { type QueryClient, useQueryClient } from "@tanstack/react-query";
import { useMemo } from "react";
import { useUsername } from "@/api/account";
import { openOutbox, useOutboxState } from "@/api/outbox";
import { hasStatus } from "@/api/problems";
import { refreshSession, sessionKey } from "@/api/queryClient";
import { type EditedChoice, editedFrom } from "@/features/decision/choice";
import { type Decision, saveChoice } from "@/features/decision/queries";

const TYPING_PAUSE = 500;

export type ChoiceEditor = ReturnType<typeof useChoice>;

/** Each choice is saved over the revision that it was edited from, or else refused as stale. */
export function openChoices(client: QueryClient, account: string, session: string) {
  return openOutbox<EditedChoice, number>(
    [account, session, "decision"],
    async ({ key, body, seen }) => {
      const saved = await saveChoice(session, body, seen, key).catch((failure: unknown) => {
        if (hasStatus(failure, 409)) refreshSession(client, session);
        throw failure;
      });
      client.setQueryData<Decision>(sessionKey(session, "decision"), (old) =>
        old && old.revision > saved.revision ? old : saved,
      );
    },
  );
}

/** The decision with this facilitator's edits, which save themselves. */
export function useChoice(session: string, decision: Decision) {
  const outbox = openChoices(useQueryClient(), useUsername(), session);
  const { writes, error, saved } = useOutboxState(outbox);
  const stored = useMemo(() => decision.choice && editedFrom(decision.choice), [decision.choice]);
  const last = writes.at(-1);
  // Each save raises the revision by one. The server trims texts, which would disturb typing, so
  // our own last save is shown in place of the stored decision until someone else saves.
  const own = saved && saved.seen + 1 >= decision.revision ? saved : null;
  const revision = own ? own.seen + 1 : decision.revision;
  const put = (edited: EditedChoice, delay: number) =>
    outbox.put("plan", edited, last ? last.seen + 1 : revision, delay);

  return {
    edited: (last ?? own)?.body ?? stored,
    stored,
    revision,
    unsaved: last !== undefined,
    failed: Boolean(error ?? last?.refusal),
    stale: last?.refusal?.code === "stale",
    edit: (edited: EditedChoice) => put(edited, 0),
    /** As `edit`, but the save waits for a pause in the typing. */
    type: (edited: EditedChoice) => put(edited, TYPING_PAUSE),
    overwrite() {
      outbox.discard();
      if (last) outbox.put("plan", last.body, revision);
    },
    discard: () => outbox.discard(),
  };
}
