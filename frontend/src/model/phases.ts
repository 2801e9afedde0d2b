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

export function isSearching({ state }: { state: string }): boolean {
  return state === "queued" || state === "running";
}

/** "4 · Full ranking", for a list of phases. */
export function phaseOptions(phases: readonly { number: number; label: string }[]) {
  return phases.map(({ number, label }) => ({
    value: String(number),
    label: `${number} · ${label}`,
  }));
}
