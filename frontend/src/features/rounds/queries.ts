import { useQuery } from "@tanstack/react-query";
import { api, bearer, unwrap } from "@/api/client";
import type { Schemas } from "@/api/types";

const WHILE_COMPUTING = 2_000;
const WHILE_ESTIMATED = 15_000;

/** One round, and the token of the phone or projector that reads it. */
export interface Source {
  session: string;
  token?: string;
  round: Schemas["RoundSummary"];
}

export function requestFor({ session, token, round }: Source) {
  return { params: { path: { session, round: round.id } }, headers: bearer(token) };
}

/**
 * The query key of something that a round found. It includes the round's revision, so that
 * nothing from before a reopening or an Undo is shown after it.
 */
export function findingKey({ session, token, round }: Source, name: string) {
  return ["finding", session, token, round.id, round.revision, round.pooled_phase, name];
}

/** The round with its question. Use it only for that, which never changes: it is fetched once. */
export function useRound(source: Source) {
  return useQuery({
    queryKey: ["round", source.session, source.round.id],
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/rounds/{round}", requestFor(source))),
    staleTime: Number.POSITIVE_INFINITY,
  });
}

export function useDisagreement(source: Source) {
  const path = "/api/v1/sessions/{session}/rounds/{round}/disagreement";
  return useQuery({
    queryKey: findingKey(source, "disagreement"),
    queryFn: () => unwrap(api.GET(path, requestFor(source))),
  });
}

export function useConsensus(source: Source) {
  const path = "/api/v1/sessions/{session}/rounds/{round}/consensus";
  return useQuery({
    queryKey: findingKey(source, "consensus"),
    queryFn: () => unwrap(api.GET(path, requestFor(source))),
    refetchInterval: ({ state: { data } }) => {
      if (!data || data.state === "computing") return WHILE_COMPUTING;
      if (data.pooled_phase === null) return false;
      return data.pooled ? !data.pooled.exact && WHILE_ESTIMATED : WHILE_COMPUTING;
    },
  });
}

type Round = Pick<Schemas["RoundSummary"], "id" | "state" | "revision">;

/** The round that the facilitator touched last. */
function latestRound<Each extends Round>(rounds: Each[]): Each | undefined {
  return rounds.toSorted((one, other) => one.revision - other.revision || one.id - other.id).at(-1);
}

/**
 * The rounds' states as one text, which changes only when a round opens, closes, is revealed or
 * is deleted.
 */
export function roundStates(rounds: Round[]): string {
  return rounds.map(({ id, state }) => `${id} ${state}`).join();
}

/** What a screen shows by itself: a question that may be answered comes before any result. */
export function roundToShow<Each extends Round>(rounds: Each[], answerable: number[]) {
  return latestRound(rounds.filter(({ id }) => answerable.includes(id))) ?? latestRound(rounds);
}

/** The round that has just been opened, reopened or revealed. Closing one brings up none. */
export function newlyShownRound<Each extends Round>(before: Round[], after: Each[]) {
  const isNews = ({ id, state }: Round) =>
    state !== "closed" && state !== before.find((each) => each.id === id)?.state;
  return latestRound(after.filter(isNews));
}
