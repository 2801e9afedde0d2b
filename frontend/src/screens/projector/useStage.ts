/** Which view the projector shows. It follows what the facilitator did last. */

import { useState } from "react";
import type { Bands, Schemas } from "@/api/types";
import { newlyShownRound, roundStates, roundToShow } from "@/features/rounds/queries";

export type Stage = "results" | "groups" | "weights" | "round" | "views" | "join";
type Round = Pick<
  Schemas["RoundSummary"],
  "id" | "kind" | "state" | "revision" | "phase" | "pooled_phase"
>;
type Session = Pick<Bands, "current" | "chosen" | "signed_off">;

export interface StageState {
  stage: Stage;
  /** The round that the Round view shows. */
  roundId?: number;
  /** The rest is what was last reacted to, so that each change moves the view only once. */
  seen?: { rounds: Round[]; current: number | null };
  seenVote?: number;
  seenDecision?: string | null;
}

/** A view that is picked on the projector itself lasts until the facilitator's next step. */
export function useStage<Each extends Round>(
  rounds: Each[] | undefined,
  session: Session | undefined,
) {
  const [state, setState] = useState<StageState>({ stage: "results" });
  const next = rounds && session ? nextState(state, rounds, session) : state;
  // React renders again at once, until there is no change left to react to.
  if (next !== state) setState(next);
  const round = shownRound(rounds ?? [], state.roundId);
  return {
    round,
    setRound: (roundId: number) => setState((old) => ({ ...old, roundId })),
    stage: state.stage === "round" && !round ? "results" : state.stage,
    setStage: (stage: Stage) => setState((old) => ({ ...old, stage })),
  };
}

function shownRound<Each extends Round>(rounds: Each[], roundId: number | undefined) {
  const open = rounds.filter(({ state }) => state === "open").map(({ id }) => id);
  return rounds.find(({ id }) => id === roundId) ?? roundToShow(rounds, open);
}

/** Reacts to one change that `state` has not seen. With none left, it returns `state` itself. */
export function nextState(state: StageState, rounds: Round[], session: Session): StageState {
  const { current } = session;
  const { seen } = state;
  const round = shownRound(rounds, state.roundId);

  // On loading, show a round that asks about the current phase and has not been applied.
  if (!seen) {
    const pending = round?.phase === current && round.pooled_phase === null;
    return { stage: pending ? "round" : "results", roundId: round?.id, seen: { rounds, current } };
  }

  // Opening or revealing a round shows it, and a new phase shows the results.
  const phaseChanged = current !== seen.current;
  if (phaseChanged || roundStates(rounds) !== roundStates(seen.rounds)) {
    const opened = newlyShownRound(seen.rounds, rounds);
    const stage = stageAfter(state.stage, opened, phaseChanged);
    return { ...state, stage, roundId: opened?.id ?? state.roundId, seen: { rounds, current } };
  }

  // The phase that records a vote shows that vote with its outcome instead. This is a step of its
  // own, because the rounds and the phases are fetched apart and arrive in either order.
  const vote = rounds.find((each) => each.kind === "vote" && each.pooled_phase === current)?.id;
  if (vote !== state.seenVote) {
    if (vote === undefined || round?.state === "open") return { ...state, seenVote: vote };
    return { ...state, stage: "round", roundId: vote, seenVote: vote };
  }

  // Work on the decision replaces a round that is over. Signing off replaces any view.
  const decision = session.chosen && JSON.stringify([session.chosen, session.signed_off]);
  if (decision !== state.seenDecision) {
    const roundIsOver = state.stage === "round" && round?.state !== "open";
    const showsResults = decision && (roundIsOver || session.signed_off);
    return { ...state, stage: showsResults ? "results" : state.stage, seenDecision: decision };
  }
  return state;
}

function stageAfter(stage: Stage, opened: Round | undefined, phaseChanged: boolean): Stage {
  if (opened) return !phaseChanged || opened.kind === "vote" ? "round" : "results";
  // Setting a floor under "Who gets what" makes a phase, and the room wants to see its effect there.
  return phaseChanged && stage !== "groups" ? "results" : stage;
}
