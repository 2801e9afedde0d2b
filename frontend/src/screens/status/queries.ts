import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { sendOnce, useSessionMutation } from "@/api/phaseActions";
import type { PhaseSummary, Session } from "@/api/types";
import { useDebounced } from "@/ui/hooks";
import type { Report } from "./report";

const TYPING_PAUSE = 150;

/** The report with the rest filled in as planned. While `working`, the data is an earlier one's. */
export function useRemainder(session: string, parent: number, report: Report) {
  const wanted = JSON.stringify({ parent, report });
  const asked = useDebounced(wanted, TYPING_PAUSE);
  const query = useQuery({
    queryKey: ["remainder", session, asked],
    queryFn: ({ signal }) => {
      const request = { params: { path: { session } }, body: JSON.parse(asked), signal };
      return unwrap(api.POST("/api/v1/sessions/{session}/replanning/preview", request));
    },
    staleTime: Number.POSITIVE_INFINITY,
    placeholderData: keepPreviousData,
  });
  const working = wanted !== asked || query.isFetching;
  return { data: query.data, error: working ? null : query.error, refetch: query.refetch, working };
}

/**
 * Sends the revision on screen, so the server refuses it if someone else has just made a
 * change.
 */
export function useReportStatus({ id: session, revision }: Session, parent: PhaseSummary) {
  return useSessionMutation(session, (report: Report) =>
    sendOnce((header) => {
      const body = { report, revision, parent: parent.number, time_limit: parent.time_limit };
      const request = { params: { path: { session }, header }, body };
      return unwrap(api.POST("/api/v1/sessions/{session}/replanning/status", request));
    }),
  );
}
