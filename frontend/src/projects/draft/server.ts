import { api, unwrap } from "@/api/client";
import type { Phase, Schemas } from "@/api/types";
import type { Sheet } from "../sheet/sheet";

export interface DraftServer {
  load: () => Promise<Schemas["Draft"]>;
  save: (sheet: Sheet, base: number | null, revision: number) => Promise<Schemas["DraftStatus"]>;
  commit: (body: Schemas["DraftCommit"]) => Promise<Phase>;
  discard: (revision: number) => Promise<unknown>;
}

export function draftServer(session: string): DraftServer {
  const params = { path: { session } };
  return {
    load: () => unwrap(api.GET("/api/v1/sessions/{session}/draft", { params })),
    save: (sheet, base, revision) => {
      const body = { model: { ...sheet }, base, revision };
      return unwrap(api.PUT("/api/v1/sessions/{session}/draft", { params, body }));
    },
    commit: (body) => unwrap(api.POST("/api/v1/sessions/{session}/draft/commit", { params, body })),
    discard: (revision) => {
      const request = { params: { ...params, query: { revision } } };
      return unwrap(api.DELETE("/api/v1/sessions/{session}/draft", request));
    },
  };
}
