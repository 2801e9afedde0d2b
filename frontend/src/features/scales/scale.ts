/** The two ends of a criterion's scale, and where they start out. */

export type Direction = "higher" | "lower";

/** An end is null until it is given. */
export interface Scale {
  direction: Direction;
  worst: number | null;
  best: number | null;
}

/** The lowest and the highest that any project may score, ranges and tolerance included. */
export interface Span {
  low: number;
  high: number;
}

export function spanOf(scores: readonly number[]): Span | null {
  const known = scores.filter(Number.isFinite);
  return known.length > 0 ? { low: Math.min(...known), high: Math.max(...known) } : null;
}

/** Doing nothing scores 0 where higher is better. Where lower is, only the group can say. */
export function defaultScale(direction: Direction, span: Span | null): Scale {
  if (direction === "lower") return { direction, worst: null, best: span?.low ?? null };
  return { direction, worst: 0, best: span && span.high > 0 ? span.high : null };
}

/** Equation 10 of the RPM paper: from the worst score on the table to the best. */
export function observedScale(direction: Direction, { low, high }: Span): Scale {
  return direction === "higher"
    ? { direction, worst: low, best: high }
    : { direction, worst: high, best: low };
}

/** Why a scale cannot be used yet, as a sentence. */
export function scaleFlaw({ direction, worst, best }: Scale): string | null {
  if (worst === null) return "Give the worst end: what doing nothing would score.";
  if (best === null) return "Give the best end: the best score that a project could have.";
  if (Number.isNaN(worst) || Number.isNaN(best)) return "Both ends of the scale must be numbers.";
  if (direction === "higher" && best <= worst) {
    return "Higher is better, so the best end must be above the worst.";
  }
  if (direction === "lower" && best >= worst) {
    return "Lower is better, so the best end must be below the worst.";
  }
  return null;
}
