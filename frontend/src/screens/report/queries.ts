import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { sendOnce, useSessionMutation } from "@/api/phaseActions";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";
import { type ReportQuery, reportFile } from "@/features/export/files";

/** A request may leave fields out, but a response has them all. */
export type Cover = Required<Schemas["SessionCover"]>;

/** The parts of the file that the API writes. */
export function useReport(session: string, query: ReportQuery) {
  return useQuery({
    queryKey: sessionKey(session, "report", query.phase, query.project_lists, query.record),
    async queryFn() {
      // A template is inert: the file's own typeface and security policy do not take effect.
      const file = document.createElement("template");
      file.innerHTML = await (await unwrap(reportFile(session, "html", query)())).text();
      const part = (selector: string) => file.content.querySelector(selector);
      return {
        title: part("title")?.textContent,
        style: part("#report-style")?.textContent,
        body: { __html: part("main")?.outerHTML ?? "" },
      };
    },
    // A copy from an earlier visit could be printed before it is brought up to date.
    gcTime: 0,
  });
}

export function useCover(session: string) {
  const request = { params: { path: { session } } };
  return useQuery({
    queryKey: sessionKey(session, "cover"),
    queryFn: async () =>
      (await unwrap(api.GET("/api/v1/sessions/{session}/report/cover", request))) as Cover,
  });
}

export function useSaveCover(session: string) {
  return useSessionMutation(session, (body: Cover) =>
    sendOnce((header) => {
      const request = { params: { path: { session }, header }, body };
      return unwrap(api.PUT("/api/v1/sessions/{session}/report/cover", request));
    }),
  );
}
