import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { useDebounced } from "@/ui/hooks";
import { api, bearer, unwrap } from "./client";
import { sessionKey } from "./queryClient";
import type { Change, PhaseSummary, Preview } from "./types";

const FOR_EVER = Number.POSITIVE_INFINITY;
const TYPING_PAUSE = 60;

export function useSessions() {
  return useQuery({
    queryKey: ["sessions"],
    queryFn: () => unwrap(api.GET("/api/v1/sessions")),
  });
}

export function useSession(session: string) {
  return useQuery({
    queryKey: sessionKey(session),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}", { params: { path: { session } } })),
  });
}

/** Every phase's core indexes. A projector passes its `token`. */
export function useBands(session: string, token?: string) {
  const request = { params: { path: { session } }, headers: bearer(token) };
  return useQuery({
    queryKey: sessionKey(session, "bands"),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/bands", request)),
  });
}

/**
 * A phase with its model and result. The model never changes, so it is fetched again only when
 * the summary shows a new result or state. Until then the data is that of the phase asked for last.
 */
export function usePhase(session: string, phase: PhaseSummary | undefined) {
  const request = phase && { params: { path: { session, number: phase.number } } };
  return useQuery({
    queryKey: ["phase", session, phase?.number, phase?.result_revision, phase?.state],
    queryFn: request
      ? () => unwrap(api.GET("/api/v1/sessions/{session}/phases/{number}", request))
      : skipToken,
    staleTime: FOR_EVER,
    placeholderData: keepPreviousData,
  });
}

export function useProjectHistory(session: string, number: number, project: string) {
  const request = { params: { path: { session, number }, query: { project } } };
  return useQuery({
    queryKey: sessionKey(session, "history", number, project),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/phases/{number}/history", request)),
  });
}

/** Compares two phases. Nothing is fetched until both have a result. */
export function useComparison(session: string, before?: PhaseSummary, after?: PhaseSummary) {
  const query = before?.outline && after?.outline && { before: before.number, after: after.number };
  const compare = query && { params: { path: { session }, query } };
  return useQuery({
    queryKey: sessionKey(session, "comparison", query),
    queryFn: compare
      ? () => unwrap(api.GET("/api/v1/sessions/{session}/comparison", compare))
      : skipToken,
  });
}

export interface PreviewState {
  /** While `working`, this is the answer to an earlier question. */
  data: Preview | undefined;
  error: Error | null;
  working: boolean;
}

/**
 * What some changes would come to, as they are typed. Null asks nothing. A change that reads
 * something besides the model, as pooling reads a round, needs that thing's `version`.
 */
export function usePreview(
  session: string,
  parent: PhaseSummary,
  changes: Change[] | null,
  version?: number,
): PreviewState {
  const wanted = changes && JSON.stringify({ parent: parent.number, changes });
  const asked = useDebounced(wanted, TYPING_PAUSE);
  const query = useQuery({
    queryKey: ["preview", session, asked, parent.state, version],
    // The signal aborts a request that a newer one has replaced, which also stops its job.
    queryFn: asked
      ? ({ signal }) => {
          const request = { params: { path: { session } }, body: JSON.parse(asked), signal };
          return unwrap(api.POST("/api/v1/sessions/{session}/preview", request));
        }
      : skipToken,
    staleTime: FOR_EVER,
    placeholderData: keepPreviousData,
  });
  if (!wanted) return { data: undefined, error: null, working: false };
  const working = wanted !== asked || query.isFetching;
  return { data: asked ? query.data : undefined, error: working ? null : query.error, working };
}

/** The list that the organisation came with, if one is loaded. */
export function useSessionList(session: string) {
  const request = { params: { path: { session } } };
  return useQuery({
    queryKey: sessionKey(session, "list"),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/list", request)),
  });
}
