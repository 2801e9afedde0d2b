import { useQueryClient } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { api, bearer, unwrap } from "@/api/client";
import { followStream } from "@/api/eventStream";
import { RECONNECT_GRACE, retryFailures, useVisible } from "@/api/live";
import { hasStatus } from "@/api/problems";
import type { Schemas } from "@/api/types";
import type { AnswerTarget } from "@/features/answers/useAnswers";
import { useDebounced } from "@/ui/hooks";
import type { Device } from "./devices";

export type Seat = Schemas["Seat"];

/** The seat as the server last sent it. A phone that wakes connects afresh. */
export function useSeat({ session, token }: Device) {
  const client = useQueryClient();
  const visible = useVisible();
  const [seat, setSeat] = useState<Seat>();
  const [connection, setConnection] = useState<"up" | "down" | "gone">("up");
  const gone = connection === "gone";

  useEffect(() => {
    if (!visible || gone) return undefined;
    const stop = new AbortController();
    const url = `/api/v1/sessions/${encodeURIComponent(session)}/seat/events?only_share=true`;
    followStream(url, bearer(token), stop.signal, {
      onOpen: () => {
        setConnection("up");
        retryFailures(client);
      },
      onData: (data) => setSeat(JSON.parse(data)),
      onDrop: (status) => setConnection([401, 404].includes(status) ? "gone" : "down"),
    });
    return () => stop.abort();
  }, [client, session, token, visible, gone]);

  return {
    seat,
    gone,
    connected: useDebounced(connection, RECONNECT_GRACE) === "up" || connection === "up",
  };
}

export function answerTargetOf({ session, token, way }: Device): AnswerTarget {
  const path = "/api/v1/sessions/{session}/rounds/{round}/answer";
  const at = (round: number) => ({ params: { path: { session, round } }, headers: bearer(token) });
  const read = (round: number) => unwrap(api.GET(path, at(round)));
  return {
    name: token,
    outbox: [token],
    shared: "invitation" in way,
    read,
    async write({ body: { round, entry, sequence } }, signal) {
      try {
        return await unwrap(api.PUT(path, { ...at(round), body: { ...entry, sequence }, signal }));
      } catch (error) {
        // It may have arrived before the round closed, with only its receipt lost.
        const saved = hasStatus(error, 409) ? await read(round) : null;
        if (saved?.sequence === sequence) return saved;
        throw error;
      }
    },
  };
}
