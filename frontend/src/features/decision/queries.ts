import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { useSessionMutation } from "@/api/phaseActions";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";
import type { Plan } from "./plan";

export type Assessment = Schemas["Assessment"];
export type Choice = Schemas["Choice"];
export type Decision = Schemas["Decision"];

export function useDecision(session: string) {
  const request = { params: { path: { session } } };
  return useQuery({
    queryKey: sessionKey(session, "decision"),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/decision", request)),
  });
}

/** A connection that has died without a word is given up after this many milliseconds. */
const PATIENCE = 20_000;

/** Refused if the decision is no longer at `revision`, unless that `key` has saved it already. */
export function savePlan(session: string, plan: Plan, revision: number, key: string) {
  const params = { path: { session }, header: { "Idempotency-Key": key } };
  const request = { params, body: { ...plan, revision }, signal: AbortSignal.timeout(PATIENCE) };
  return unwrap(api.PUT("/api/v1/sessions/{session}/decision", request));
}

export function useSignOff(session: string) {
  return useSessionMutation(session, (revision: number) => {
    const request = { params: { path: { session } }, body: { revision } };
    return unwrap(api.POST("/api/v1/sessions/{session}/decision/sign-off", request));
  });
}

export function useReopen(session: string) {
  return useSessionMutation(session, (body: Schemas["Reopening"]) => {
    const request = { params: { path: { session } }, body };
    return unwrap(api.POST("/api/v1/sessions/{session}/decision/reopen", request));
  });
}

/** While `isPlaceholderData`, the data is that of the projects asked about before. */
export function useAssessment(session: string, number: number, projects: string[]) {
  return useQuery({
    queryKey: ["assessment", session, number, projects.toSorted()],
    queryFn: ({ signal }) => {
      const request = { params: { path: { session, number } }, body: { projects }, signal };
      return unwrap(api.POST("/api/v1/sessions/{session}/phases/{number}/assessment", request));
    },
    staleTime: Number.POSITIVE_INFINITY,
    placeholderData: keepPreviousData,
  });
}
