import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { sendOnce, useSessionMutation } from "@/api/phaseActions";
import { useSessionList } from "@/api/queries";
import type { Schemas, SolvedPhase } from "@/api/types";
import type { Point } from "@/model/measures";
import { useOpenSession } from "@/shell/openSession";
import { useAdvice } from "@/shell/useAdvice";
import { useDebounced } from "@/ui/hooks";

export type Audit = Schemas["Audit"];
export type ListSource = Schemas["ListRequest"]["source"];

const TYPING_PAUSE = 250;

/** The session's list, and its audit once the phase is done. */
export function useAudit(phase: SolvedPhase) {
  const stored = useSessionList(useOpenSession().id).data;
  const list = stored?.project_list;
  const plan = list && phase.state === "done" ? list.plan : null;
  const asking = useAdvice(phase, plan && { kind: "audit", plan });
  return { stored, asking };
}

/** What a source would load. It is not `fresh` while that is still being worked out. */
export function useListPreview(source: ListSource | null) {
  const { id: session, current } = useOpenSession();
  const wanted = JSON.stringify(source);
  const asked = useDebounced(wanted, TYPING_PAUSE);
  const body = { source: JSON.parse(asked) };
  const { data, error, isFetching } = useQuery({
    queryKey: ["list preview", session, current, asked],
    queryFn: body.source
      ? ({ signal }) => {
          const request = { params: { path: { session } }, body, signal };
          return unwrap(api.POST("/api/v1/sessions/{session}/list/preview", request));
        }
      : skipToken,
    placeholderData: keepPreviousData,
  });
  const fresh = asked === wanted && !isFetching;
  return { preview: source && !error ? data : undefined, error: fresh ? error : null, fresh };
}

export function useSaveList(session: string) {
  return useSessionMutation(session, (body: Schemas["ListEdit"]) =>
    sendOnce((header) => {
      const request = { params: { path: { session }, header }, body };
      return unwrap(api.PUT("/api/v1/sessions/{session}/list", request));
    }),
  );
}

export function useRemoveList(session: string) {
  return useSessionMutation(session, (revision: number) => {
    const request = { params: { path: { session }, query: { revision } } };
    return unwrap(api.DELETE("/api/v1/sessions/{session}/list", request));
  });
}

/** The list as a point of a plot. Its index is −1, since it is not a stored portfolio. */
export function asPoint(audit: Audit): Point {
  return { ...audit, index: -1, size: audit.projects.length, recommended_by: [] };
}
