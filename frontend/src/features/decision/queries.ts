import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { sendOnce, useSessionMutation } from "@/api/phaseActions";
import { sessionKey } from "@/api/queryClient";
import type { Schemas, Session } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import type { EditedChoice } from "./choice";
import type { Entries } from "./entries";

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

/** Without a timeout, a connection that drops silently would hold up every later save. */
const TIMEOUT_MS = 20_000;

/** Refused if the decision is no longer at `revision`, unless that `key` has saved it already. */
export function saveChoice(session: string, edited: EditedChoice, revision: number, key: string) {
  const params = { path: { session }, header: { "Idempotency-Key": key } };
  const { listed: _, compromise, ...rest } = edited;
  const sent = rest.rule === "compromise" ? { ...rest, compromise } : rest;
  const request = { params, body: { ...sent, revision }, signal: AbortSignal.timeout(TIMEOUT_MS) };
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

/** While `isPlaceholderData`, the data is that of the portfolio asked about before. */
export function useAssessment(session: string, number: number, entries: Entries) {
  const body = { projects: [...entries.keys()].sort(), plan: Object.fromEntries(entries) };
  return useQuery({
    queryKey: ["assessment", session, number, body],
    queryFn: ({ signal }) => {
      const request = { params: { path: { session, number } }, body, signal };
      return unwrap(api.POST("/api/v1/sessions/{session}/phases/{number}/assessment", request));
    },
    staleTime: Number.POSITIVE_INFINITY,
    placeholderData: keepPreviousData,
  });
}

export function planAgain(session: string, body: Schemas["PlanAgain"], key: string) {
  return sendOnce((header) => {
    const request = { params: { path: { session }, header }, body };
    return unwrap(api.POST("/api/v1/sessions/{session}/decision/plan-again", request));
  }, key);
}

/** The approved plan, and what this phase's plans change in it. Most sessions have none. */
export function useReplanning({ id: session, has_approved_plan }: Session, phase: number) {
  const request = { params: { path: { session }, query: { phase } } };
  return useQuery({
    queryKey: sessionKey(session, "replanning", phase),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/replanning", request)),
    enabled: has_approved_plan,
  });
}

/** The projects that a phase takes as started or finished. */
export function useMarkedWork(phase: number) {
  return new Map(Object.entries(useReplanning(useOpenSession(), phase).data?.marked ?? {}));
}
