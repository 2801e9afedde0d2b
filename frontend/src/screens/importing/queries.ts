import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { useId, useState } from "react";
import { api, unwrap } from "@/api/client";
import { sendOnce } from "@/api/phaseActions";
import type { Model, Session } from "@/api/types";
import { useDebounced } from "@/ui/hooks";
import { reportFailure } from "@/ui/Toasts";
import type { ImportPlan, ImportPreview, Review, Sheet } from "./plan";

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
  /** Set if the source's plan is the last import's. `lost` of its choices fit nothing here. */
  recalled?: { lost: number };
}

/** A new file for a session starts from the choices of the session's last import. */
export function useUpload(onRead: (upload: Upload) => void, session?: Session) {
  return useMutation({
    mutationFn: async (source: Source) => {
      const upload = await readUpload(source);
      return session?.current && !source.plans ? withEarlierChoices(upload, session.id) : upload;
    },
    onSuccess: onRead,
  });
}

async function readUpload(source: Source): Promise<Upload> {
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
}

async function withEarlierChoices(upload: Upload, session: string): Promise<Upload> {
  const { source, sheet } = upload;
  const request = { params: { path: { session } }, body: { sheet } };
  const earlier = await unwrap(api.POST("/api/v1/sessions/{session}/imports/recall", request));
  const name = earlier.sheet;
  if (name && !source.sheet && name !== sheet.name && sheet.others?.includes(name)) {
    return withEarlierChoices(await readUpload({ ...source, sheet: name }), session);
  }
  const plans = Object.keys(earlier.plan).length > 0 ? [earlier.plan as ImportPlan] : [];
  return { ...upload, source: { ...source, plans }, recalled: { lost: earlier.lost } };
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

/** What follows an import: the list to audit, and the choices for the next import. */
export async function saveAfterImport(session: string, sheet: Sheet, { preview, plan }: Review) {
  const path = { session };
  const source = preview.project_list;
  if (source) {
    const { revision } = await unwrap(
      api.GET("/api/v1/sessions/{session}/list", { params: { path } }),
    );
    const body = { source, revision };
    await sendOnce((header) =>
      unwrap(api.PUT("/api/v1/sessions/{session}/list", { params: { path, header }, body })),
    );
  }
  const request = { params: { path }, body: { sheet, plan } };
  // The import itself is done, so this failure must not hold it up.
  await unwrap(api.PUT("/api/v1/sessions/{session}/imports/choices", request)).catch(() =>
    reportFailure(
      "The sheet is imported, but your choices could not be saved. The next import will ask for them again.",
    ),
  );
}
