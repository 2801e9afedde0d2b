import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "@/api/client";
import { ApiError } from "@/api/problems";
import type { operations } from "@/api/schema.generated";
import type { Phase, Schemas } from "@/api/types";
import { useOpenSession } from "./openSession";

export type AdviceRequest = operations["ask_advice"]["requestBody"]["content"]["application/json"];
type Job = Schemas["AdviceJob"];
type Answers = Schemas["AdviceAnswer"];

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 500;

export interface AdviceState<Answer> {
  answer: Answer | undefined;
  error: Error | null;
  /** Its job, as of the latest poll. */
  job: Job | null;
  cancelled: boolean;
  cancel: () => void;
  again: () => void;
}

type Advised = Pick<Phase, "number" | "result_revision">;

/** By key, the jobs that go on whichever screen is open. */
const lastingJobs = new Map<string, AbortController>();

function keyOf(session: string, phase: Advised, request: AdviceRequest | null): string {
  return JSON.stringify([session, phase.number, phase.result_revision, request]);
}

/** Whether this advice is under way or answered, though the screen that asked may have been left. */
export function useWasAsked(phase: Advised, request: AdviceRequest): boolean {
  const state = useQueryClient().getQueryState([
    "advice",
    keyOf(useOpenSession().id, phase, request),
  ]);
  return state?.fetchStatus === "fetching" || state?.data !== undefined;
}

/**
 * Advice on a phase. Null asks nothing. Leaving the screen cancels the job, unless it is `lasting`.
 * An answer is kept.
 */
export function useAdvice<Request extends AdviceRequest>(
  phase: Advised,
  request: Request | null,
  { lasting = false } = {},
): AdviceState<NonNullable<Answers[Request["kind"]]>> {
  const session = useOpenSession().id;
  const key = keyOf(session, phase, request);
  const client = useQueryClient();
  const [latest, setLatest] = useState<{ key: string; job: Job } | null>(null);
  const [cancelledKey, setCancelledKey] = useState<string | null>(null);
  const cancelled = cancelledKey === key;
  function lastingSignal() {
    const controller = new AbortController();
    lastingJobs.set(key, controller);
    return controller.signal;
  }
  const query = useQuery({
    // Cancelling changes the key. TanStack Query then aborts the old query, since nothing observes
    // it, but only if its function has read `context.signal`. A lasting job has not.
    queryKey: ["advice", cancelled ? null : key],
    queryFn:
      request && !cancelled
        ? (context) => {
            const signal = lasting ? lastingSignal() : context.signal;
            return runJob(session, phase.number, request, signal, (job) => setLatest({ key, job }));
          }
        : skipToken,
    staleTime: Number.POSITIVE_INFINITY,
  });
  const kind: Request["kind"] | undefined = request?.kind;
  return {
    answer: (kind && query.data?.[kind]) ?? undefined,
    error: query.isFetching ? null : query.error,
    job: latest?.key === key ? latest.job : null,
    cancelled,
    cancel: () => {
      setCancelledKey(key);
      if (!lasting) return;
      client.cancelQueries({ queryKey: ["advice", key] });
      lastingJobs.get(key)?.abort();
    },
    again: () => {
      setLatest(null);
      if (cancelled) setCancelledKey(null);
      else if (query.error) query.refetch();
    },
  };
}

async function runJob(
  session: string,
  number: number,
  body: AdviceRequest,
  signal: AbortSignal,
  onProgress: (job: Job) => void,
): Promise<Answers> {
  // This first request is never aborted, since its answer has the id that cancels the job.
  const request = { params: { path: { session, number } }, body };
  let job = await unwrap(api.POST("/api/v1/sessions/{session}/phases/{number}/advice", request));
  const params = { path: { session, job: job.id } };
  try {
    for (let pause = FIRST_PAUSE; !job.answer; pause = Math.min(pause * 1.2, LONGEST_PAUSE)) {
      if (job.failure) throw new ApiError(422, job.failure);
      onProgress(job);
      await new Promise((resolve) => setTimeout(resolve, pause));
      signal.throwIfAborted();
      job = await unwrap(api.GET("/api/v1/sessions/{session}/advice/{job}", { params }));
    }
    return job.answer;
  } finally {
    // The server drops an unread job by itself, so a failure here does no harm.
    if (signal.aborted)
      api.DELETE("/api/v1/sessions/{session}/advice/{job}", { params }).catch(() => {});
  }
}
