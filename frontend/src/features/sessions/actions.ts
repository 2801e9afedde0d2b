import { useQuery, useQueryClient } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, unwrap } from "@/api/client";
import type { Schemas, Session } from "@/api/types";
import { useWrite } from "@/api/useWrite";
import { sessionPath } from "@/shell/paths";

export type SessionSummary = Schemas["SessionSummary"];

export function isOwner(session: SessionSummary, username: string | undefined): boolean {
  return session.facilitators.some((each) => each.owner && each.username === username);
}

export function useExamples() {
  return useQuery({ queryKey: ["examples"], queryFn: () => unwrap(api.GET("/api/v1/examples")) });
}

/** Makes a session, and opens it at one of its screens. */
export function useNewSession<Input>(make: (input: Input) => Promise<Session>, screen: string) {
  const navigate = useNavigate();
  return useWrite({
    mutationFn: make,
    onSuccess: ({ id }) => navigate(sessionPath(id, screen)),
  });
}

export function createSession(body: Schemas["NewSession"]) {
  return unwrap(api.POST("/api/v1/sessions", { body }));
}

/** A write that stays pending until the list of sessions shows its effect. */
export function useListMutation<Input, Output>(write: (input: Input) => Promise<Output>) {
  const client = useQueryClient();
  return useWrite({
    mutationFn: write,
    onSuccess: () => client.invalidateQueries({ queryKey: ["sessions"] }),
  });
}

export function useUpdateSession(session: string) {
  return useListMutation((body: Schemas["SessionEdit"]) =>
    unwrap(api.PATCH("/api/v1/sessions/{session}", { params: { path: { session } }, body })),
  );
}
