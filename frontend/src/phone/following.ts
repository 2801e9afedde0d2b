import type { Schemas } from "@/api/types";

type Round = Pick<Schemas["RoundSummary"], "id" | "state" | "revision">;

/** The round that the facilitator touched last. */
export function latestRound<Each extends Round>(rounds: Each[]): Each | undefined {
  return rounds.toSorted((one, other) => one.revision - other.revision || one.id - other.id).at(-1);
}

/** Changes when a round opens, closes or is revealed, and at no other time. */
export function momentOf(rounds: Round[]): string {
  return rounds.map(({ state }) => state).join();
}

/** What a phone shows by itself: a question that it may answer comes before any result. */
export function roundToShow<Each extends Round>(rounds: Each[], answerable: number[]) {
  return latestRound(rounds.filter(({ id }) => answerable.includes(id))) ?? latestRound(rounds);
}
