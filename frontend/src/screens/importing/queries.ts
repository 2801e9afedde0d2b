import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { useId, useState } from "react";
import { api, unwrap } from "@/api/client";
import type { Model, Session } from "@/api/types";
import { useDebounced } from "@/ui/hooks";
import type { ImportPlan, ImportPreview, Sheet } from "./plan";

export const LARGEST_FILE_MIB = 16;
const TYPING_PAUSE = 150;

export interface Source {
  file: File;
  sheet?: string;
  encoding?: string;
  /** The plan after each choice so far. The last one holds. */
  plans?: ImportPlan[];
}

export interface Upload {
  source: Source;
  sheet: Sheet;
  /** Differs from one upload to the next. */
  key: number;
}

export function useUpload(onRead: (upload: Upload) => void) {
  return useMutation({
    mutationFn: async (source: Source): Promise<Upload> => {
      const { file, sheet, encoding } = source;
      if (file.size > LARGEST_FILE_MIB * 1024 ** 2) {
        throw new Error(`The file is over the limit of ${LARGEST_FILE_MIB} MiB.`);
      }
      const call = api.POST("/api/v1/imports/sheet", {
        params: { query: { sheet, encoding } },
        body: "",
        bodySerializer: () => file,
        headers: { "Content-Type": "application/octet-stream" },
      });
      return { source, sheet: (await unwrap(call)) as Sheet, key: performance.now() };
    },
    onSuccess: onRead,
  });
}

/** The last answer stays on screen while the next is worked out, and if that fails. */
export function useImportPreview(sheet: Sheet, plan: ImportPlan, session?: Session) {
  const asked = useDebounced(plan, TYPING_PAUSE);
  const query = useQuery({
    queryKey: ["import", useId(), asked, session?.current],
    queryFn: async ({ signal }) => {
      const body = { sheet, plan: asked };
      const call = session
        ? api.POST("/api/v1/sessions/{session}/imports/preview", {
            params: { path: { session: session.id } },
            body: { ...body, parent: session.current },
            signal,
          })
        : api.POST("/api/v1/imports/preview", { body, signal });
      return (await unwrap(call)) as ImportPreview;
    },
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  });
  const [preview, setPreview] = useState(query.data);
  if (query.data && query.data !== preview) setPreview(query.data);
  const working = plan !== asked || query.isFetching;
  return { preview, working, error: working ? null : query.error, retry: query.refetch };
}

/** A session with no phase gets its first one through its draft. */
export async function fillBlankSession({ id, draft_revision }: Session, model: Model) {
  const params = { path: { session: id } };
  const body = { model, base: null, revision: draft_revision, set_aside: true };
  const { revision } = await unwrap(api.PUT("/api/v1/sessions/{session}/draft", { params, body }));
  return unwrap(
    api.POST("/api/v1/sessions/{session}/draft/commit", { params, body: { revision } }),
  );
}

/** The session stands even if this fails, and Audit can load the list from the same tag. */
export async function loadList(
  session: string,
  source: NonNullable<ImportPreview["project_list"]>,
) {
  const request = { params: { path: { session } }, body: { source, revision: 0 } };
  await unwrap(api.PUT("/api/v1/sessions/{session}/list", request)).catch(() => undefined);
}
