import { useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { api, randomKey, unwrap } from "./client";
import { isTransient } from "./problems";
import { refreshSession } from "./queryClient";
import type { Schemas, Session } from "./types";
import { useWrite } from "./useWrite";

/** A write to a session. It stays pending until the screen shows its effect, or why it was stale. */
export function useSessionMutation<Input, Output>(
  session: string,
  write: (input: Input) => Promise<Output>,
) {
  const client = useQueryClient();
  return useWrite({
    mutationFn: write,
    onSettled: (_, error) => {
      const refreshed = refreshSession(client, session);
      // A failure is told at once, since the server may be out of reach.
      return error ? undefined : refreshed;
    },
  });
}

/** With the revision on screen, so it is refused if another facilitator has just moved on. */
export function useStartPhase({ id: session, revision }: Session) {
  return useSessionMutation(session, (phase: Schemas["NewPhase"]) => {
    const body = phase.what_if ? phase : { ...phase, revision };
    return sendOnce((header) => {
      const request = { params: { path: { session }, header }, body };
      return unwrap(api.POST("/api/v1/sessions/{session}/phases", request));
    });
  });
}

export function useSetCurrent({ id: session, revision }: Session) {
  return useSessionMutation(session, (number: number) => {
    const request = { params: { path: { session } }, body: { number, revision } };
    return unwrap(api.PUT("/api/v1/sessions/{session}/current", request));
  });
}

/** `to` tells one step from the next, so that only a repeat of the same step is ignored. */
export function useRetrace({ id: session, revision }: Session) {
  return useSessionMutation(
    session,
    ({ direction }: { direction: "undo" | "redo"; to: number }) => {
      const request = { params: { path: { session } }, body: { revision } };
      return unwrap(api.POST(`/api/v1/sessions/{session}/${direction}`, request));
    },
  );
}

export function useCancelPhase(session: string) {
  return useSessionMutation(session, (number: number) => {
    const request = { params: { path: { session, number } } };
    return unwrap(api.POST("/api/v1/sessions/{session}/phases/{number}/cancel", request));
  });
}

export function useStopPhase(session: string) {
  return useSessionMutation(session, (number: number) => {
    const request = { params: { path: { session, number } } };
    return unwrap(api.POST("/api/v1/sessions/{session}/phases/{number}/stop", request));
  });
}

export function useRetryPhase(session: string) {
  return useSessionMutation(session, (number: number) => {
    const request = { params: { path: { session, number } }, body: {} };
    return unwrap(api.POST("/api/v1/sessions/{session}/phases/{number}/retry", request));
  });
}

const PAUSES = [300, 1_500];

/** Sends a write again if its answer is lost. The key keeps it from taking effect twice. */
export async function sendOnce<Data>(
  send: (header: { "Idempotency-Key": string }) => Promise<Data>,
  key = randomKey(),
): Promise<Data> {
  const header = { "Idempotency-Key": key };
  for (const pause of PAUSES) {
    try {
      return await send(header);
    } catch (error) {
      if (!isTransient(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  return send(header);
}

/** While its form is on screen, a round is asked for under one key, and so opens once. */
export function useOpenRound(session: string) {
  const [keys] = useState(() => new Map<string, string>());
  return useSessionMutation(session, (body: Schemas["NewRound"]) => {
    const text = JSON.stringify(body);
    if (!keys.has(text)) keys.set(text, randomKey());
    const path = "/api/v1/sessions/{session}/rounds";
    return sendOnce(
      (header) => unwrap(api.POST(path, { params: { path: { session }, header }, body })),
      keys.get(text),
    );
  });
}
