import { useMutation, useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { api, unwrap } from "@/api/client";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";
import { requestFor, type Source } from "../queries";

export type Comparison = Schemas["ViewComparison"];

const PATH = "/api/v1/sessions/{session}/rounds/{round}/compromise";
const POLL_WHILE_COMPUTING = 3_000;
/**
 * Phones are not told of the session's revisions, so they poll. There may be 200, so they do it
 * rarely.
 */
const POLL_WHEN_READY = 20_000;
const LONGER_SEARCH_SECONDS = 30;

/** The comparison of a round's views, as the server last worked it out. */
export function useCompromise(source: Source) {
  const { session, token, round } = source;
  return useQuery({
    queryKey: sessionKey(session, "compromise", round.id, round.revision, token),
    queryFn: () => unwrap(api.GET(PATH, requestFor(source))),
    refetchInterval: ({ state: { data } }) =>
      data?.computing || !(data?.comparison || data?.failure)
        ? POLL_WHILE_COMPUTING
        : POLL_WHEN_READY,
  });
}

/** For a facilitator, whose screen has it worked out again whenever it is out of date. */
export function useFreshCompromise(source: Source) {
  const { data, error, refetch } = useCompromise(source);
  // Not `useWrite`: asking twice does no harm, and a second edit may well follow within a moment.
  const asking = useMutation({
    mutationFn: (body: Schemas["AskCompromise"]) =>
      unwrap(api.POST(PATH, { ...requestFor(source), body })),
    onSuccess: () => refetch({ throwOnError: true }),
  });
  const due = data?.outdated && !data.computing && !data.failure;
  const ask = due && !asking.isPending && !asking.error;
  const { mutate } = asking;
  useEffect(() => {
    if (ask) mutate({});
  }, [ask, mutate]);
  const problem = data?.failure?.detail ?? (asking.error ?? error)?.message;
  return {
    comparison: data?.comparison ?? undefined,
    working: !problem && (!data || data.outdated || data.computing || asking.isPending),
    problem,
    retry: () => (error ? refetch() : asking.mutate({})),
    searchLonger: () => asking.mutate({ time_limit: LONGER_SEARCH_SECONDS }),
  };
}

export type FreshCompromise = ReturnType<typeof useFreshCompromise>;

/** The round that is wanted, or else the latest with views of the weights to compare. */
export function roundWithViews(room: Schemas["Room"] | undefined, wanted?: number | null) {
  const answered = (id: number) => room?.turnout.some((one) => one.round === id && one.answered);
  const rounds = room?.rounds.filter(
    ({ id, kind, state }) => kind === "weights" && state === "revealed" && answered(id),
  );
  return rounds?.find(({ id }) => id === wanted) ?? rounds?.at(-1);
}
