import { useQuery } from "@tanstack/react-query";
import { createContext, use, useEffect, useState, useSyncExternalStore } from "react";
import { useUsername } from "@/api/account";
import { type OutboxName, openOutbox } from "@/api/outbox";
import type { Session } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import type { Edit } from "../sheet/sheet";
import { DraftStore, draftServer } from "./DraftStore";

const FOR_EVER = Number.POSITIVE_INFINITY;

export const DraftContext = createContext<DraftStore | null>(null);

const stores = new Map<string, DraftStore>();

/** It outlives the screen, as its outbox does. */
export function openDraft(account: string, session: string): DraftStore {
  const name: OutboxName = [account, session, "projects"];
  const key = JSON.stringify(name);
  const store =
    stores.get(key) ?? new DraftStore(draftServer(session), (send) => openOutbox(name, send));
  stores.set(key, store);
  return store;
}

/** The session's draft, once it is loaded. */
export function useDraftStore(session: Session) {
  const account = useUsername();
  const query = useQuery({
    queryKey: ["draft", session.id],
    queryFn: async () => {
      const store = openDraft(account, session.id);
      await store.load();
      return store;
    },
    staleTime: FOR_EVER,
    gcTime: FOR_EVER,
  });
  const store = query.data;
  useEffect(() => void store?.follow(session), [store, session]);
  return query;
}

/** The draft under edit. While the decision is signed off it is `locked`. */
export function useDraft() {
  const store = use(DraftContext);
  if (!store) throw new Error("This belongs on the Projects screen.");
  const state = useSyncExternalStore(store.subscribe, () => store.state);
  return { ...state, store, locked: useOpenSession().signed_off };
}

/** For a dialog: the sheet as it was on opening, so that others' edits since are not undone. */
export function useSheetAsOpened(onClose: () => void) {
  const { store } = useDraft();
  const [sheet] = useState(store.state.sheet);
  function finish(change: Edit) {
    store.edit(change, sheet);
    onClose();
  }
  return { sheet, finish };
}
