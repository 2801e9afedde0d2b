import { useQuery } from "@tanstack/react-query";
import { createContext, use, useEffect, useState, useSyncExternalStore } from "react";
import { isTransient, RESEND_AFTER } from "@/api/problems";
import type { Session } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import type { Edit } from "../sheet/sheet";
import { DraftStore, draftServer, isUnsaved } from "./DraftStore";

const FOR_EVER = Number.POSITIVE_INFINITY;

export const DraftContext = createContext<DraftStore | null>(null);

/** The session's draft. It outlives the screen, so leaving that loses no edit. */
export function useDraftStore(session: Session) {
  const query = useQuery({
    queryKey: ["draft", session.id],
    queryFn: async () => {
      const server = draftServer(session.id);
      return guarded(new DraftStore(server, await server.load()));
    },
    staleTime: FOR_EVER,
    gcTime: FOR_EVER,
    meta: { holdsEdits: true },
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
  return { ...state, store, unsaved: isUnsaved(state), locked: useOpenSession().signed_off };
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

/** Keeps trying to save while the server is out of reach, and warns before the tab closes. */
function guarded(store: DraftStore): DraftStore {
  let retry: ReturnType<typeof setTimeout> | undefined;
  const warn = (event: Event) => event.preventDefault();
  store.subscribe(() => {
    const unsaved = isUnsaved(store.state);
    clearTimeout(retry);
    if (unsaved && isTransient(store.state.error)) retry = setTimeout(store.save, RESEND_AFTER);
    if (unsaved || store.state.disputes.length > 0) window.addEventListener("beforeunload", warn);
    else window.removeEventListener("beforeunload", warn);
  });
  return store;
}
