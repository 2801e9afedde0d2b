import {
  type QueryClient,
  queryOptions,
  skipToken,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import { useEffect, useState, useSyncExternalStore } from "react";
import { useDebounced } from "@/ui/hooks";
import { bearer } from "./client";
import { followStream } from "./eventStream";
import { refreshSession } from "./queryClient";
import type { LiveState, PhaseSummary, Progress } from "./types";

/** A lost connection is not shown until it has lasted this many milliseconds. */
export const RECONNECT_GRACE = 2_000;

/**
 * Keeps every query under sessionKey(sessionId) fresh, and says whether the server is in reach.
 * Browsers allow only six connections to a host, so call it once in a tab. For the same reason,
 * it disconnects while the tab is hidden.
 */
export function useLiveSession(sessionId: string | undefined, token?: string): boolean {
  const client = useQueryClient();
  const visible = useVisible();
  const [connected, setConnected] = useState(true);

  useEffect(() => {
    if (!sessionId || !visible) return undefined;
    const stop = new AbortController();
    const refresh = oneAtATime(() => refreshSession(client, sessionId));
    let knownRevision: number | null = null;
    const url = `/api/v1/sessions/${encodeURIComponent(sessionId)}/events`;
    followStream(url, bearer(token), stop.signal, {
      onOpen: () => setConnected(true),
      onData: (data) => {
        const state: LiveState = JSON.parse(data);
        client.setQueryData(liveStateQuery(sessionId).queryKey, state);
        if (knownRevision === null) retryFailures(client);
        if (state.revision !== knownRevision) refresh();
        knownRevision = state.revision;
      },
      onDrop: (status) => {
        knownRevision = null;
        setConnected(false);
        // Signed out, or the session is gone: the queries will say which.
        if (status >= 400 && status < 500) refresh();
      },
    });
    return () => stop.abort();
  }, [client, sessionId, token, visible]);

  return useDebounced(connected, RECONNECT_GRACE) || connected;
}

/** How far a phase's search has come. This changes without a new revision of the session. */
export function useProgress(
  sessionId: string,
  phase: Pick<PhaseSummary, "number"> & { progress?: Progress | null },
): Progress | null {
  const { data } = useQuery({ ...liveStateQuery(sessionId), select: (state) => state.progress });
  return data?.find((progress) => progress.phase === phase.number) ?? phase.progress ?? null;
}

/** How many have joined and answered. This too changes without a new revision. */
export function useAttendance(sessionId: string) {
  const select = ({ participants, turnout }: LiveState) => ({ participants, turnout });
  return useQuery({ ...liveStateQuery(sessionId), select }).data;
}

export function useVisible(): boolean {
  return useSyncExternalStore(onVisibilityChange, () => !document.hidden);
}

function liveStateQuery(sessionId: string) {
  return queryOptions<LiveState>({ queryKey: ["live state", sessionId], queryFn: skipToken });
}

export function retryFailures(client: QueryClient): void {
  client.refetchQueries({ type: "active", predicate: ({ state }) => state.status === "error" });
}

/** Calls made while the work is under way become one more run, so a burst cannot starve it. */
function oneAtATime(work: () => Promise<void>): () => Promise<void> {
  let [running, wanted] = [false, false];
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await work();
    }
    running = false;
  };
}

function onVisibilityChange(listener: () => void): () => void {
  document.addEventListener("visibilitychange", listener);
  return () => document.removeEventListener("visibilitychange", listener);
}
