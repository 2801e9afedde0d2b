import { useMutation } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { download } from "@/ui/download";
import { reportFailure } from "@/ui/Toasts";

export type TableName = "projects" | "indexes" | "portfolios" | "funding";
export type FileCall = () => Promise<{ data?: Blob; error?: unknown; response: Response }>;

const parseAs = "blob";

export interface ReportQuery {
  phase?: number;
  project_lists?: boolean;
  record?: boolean;
}

export function reportFile(session: string, format: "html" | "docx", query: ReportQuery): FileCall {
  const path =
    `/api/v1/sessions/{session}/${format === "html" ? "report" : "report.docx"}` as const;
  return () => api.GET(path, { params: { path: { session }, query }, parseAs });
}

export function modelFile(session: string, number: number): FileCall {
  const params = { path: { session, number } };
  return () => api.GET("/api/v1/sessions/{session}/phases/{number}/model", { params, parseAs });
}

export function tableFile(
  session: string,
  number: number,
  table: TableName,
  extension: "xlsx" | "csv",
): FileCall {
  const request = { params: { path: { session, number, table, extension } }, parseAs } as const;
  return () =>
    api.GET("/api/v1/sessions/{session}/phases/{number}/tables/{table}.{extension}", request);
}

export function archiveFile(session: string): FileCall {
  const params = { path: { session } };
  return () => api.GET("/api/v1/sessions/{session}/archive", { params, parseAs });
}

/** Fetches the file first, since a plain link would save an error response as the file. */
export function useDownload(onError: (error: Error) => void = reportFailure) {
  return useMutation({
    mutationFn: async (call: FileCall) => {
      const answer = call();
      const contents = await unwrap(answer);
      download(nameIn((await answer).response), contents);
    },
    onError,
  });
}

function nameIn({ headers }: Response): string {
  const name = /filename\*=UTF-8''([^;]+)/.exec(headers.get("Content-Disposition") ?? "")?.[1];
  return decodeURIComponent(name ?? "coreband");
}
