import { useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { api, randomKey, unwrap } from "./client";
import { isTransient } from "./problems";
import { refreshSession } from "./queryClient";
import type { Schemas, Session } from "./types";
import { useWrite } from "./useWrite";

/**
 * A write to a session. After a success it stays pending until the session has been fetched
 * again. The session is also fetched after a failure, since that may be due to someone else's
 * change.
 */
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

/**
 * Sends the revision on screen, so the server refuses it if someone else has just made a
 * change.
 */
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

/**
 * `to` is not sent. It makes two steps in a row differ, so that `useWrite` does not take the
 * second for a double click.
 */
export function useUndoRedo({ id: session, revision }: Session) {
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

const RETRY_PAUSES = [300, 1_500];

/** Sends a write again if its answer is lost. The key keeps it from taking effect twice. */
export async function sendOnce<Data>(
  send: (header: { "Idempotency-Key": string }) => Promise<Data>,
  key = randomKey(),
): Promise<Data> {
  const header = { "Idempotency-Key": key };
  for (const pause of RETRY_PAUSES) {
    try {
      return await send(header);
    } catch (error) {
      if (!isTransient(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  return send(header);
}

/**
 * The same request keeps its idempotency key while the form is shown, so a retry opens no
 * second round.
 */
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
