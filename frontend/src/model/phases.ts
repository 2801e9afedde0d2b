import type { PhaseSummary, Session } from "@/api/types";

interface Linked {
  number: number;
  parent: number | null;
}

/** A phase and its ancestors, the first phase first. */
export function lineTo<Phase extends Linked>(
  phases: readonly Phase[],
  tip: number | null,
): Phase[] {
  const phase = phases.find(({ number }) => number === tip);
  return phase ? [...lineTo(phases, phase.parent), phase] : [];
}

/** The phase that the room is at. Undefined while the session is being set up. */
export function currentPhase({ phases, current }: Session): PhaseSummary | undefined {
  return phases.find(({ number }) => number === current);
}

export function nextPhaseNumber({ phases }: Session): number {
  return Math.max(0, ...phases.map(({ number }) => number)) + 1;
}

export function isSearching({ state }: { state: string }): boolean {
  return state === "queued" || state === "running";
}

/** Whether the phase has a result that is far enough along to show as Fund, Discuss and Drop. */
export function hasSplit({ outline }: Pick<PhaseSummary, "outline">): boolean {
  return outline?.too_early === false;
}

/** It is done, and its result will do for advice and a decision. */
export function isFinal(phase: Pick<PhaseSummary, "outline" | "state">): boolean {
  return phase.state === "done" && hasSplit(phase);
}

/** "4 · Full ranking", for a list of phases. */
export function phaseOptions(phases: readonly { number: number; label: string }[]) {
  return phases.map(({ number, label }) => ({
    value: String(number),
    label: `${number} · ${label}`,
  }));
}
