import { useState } from "react";
import type { Schemas } from "@/api/types";
import { latestRound, momentOf } from "@/phone/following";

export type Stage = "results" | "round" | "join";
type Round = Schemas["RoundSummary"];

/**
 * What the room looks at. Whatever the facilitator did last decides: running a round brings the
 * round up, and a new phase brings the results back. A choice made here lasts until then.
 */
export function useStage(rounds: Round[] | undefined, current: number | null | undefined) {
  const round = latestRound(rounds ?? []);
  const moment = rounds && current !== undefined ? momentOf(rounds) : undefined;
  const [seen, setSeen] = useState({ moment, current });
  const [stage, setStage] = useState<Stage | null>(null);
  if (moment !== seen.moment || current !== seen.current) {
    setSeen({ moment, current });
    if (seen.moment !== undefined) setStage(current === seen.current ? "round" : "results");
  }
  const unpooled = round && round.phase === current && round.pooled_phase === null;
  const opening: Stage = unpooled ? "round" : "results";
  return { round, stage: stage ?? opening, setStage };
}
