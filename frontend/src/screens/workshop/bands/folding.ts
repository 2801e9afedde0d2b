/** How a long line of phases shares the screen. */

const ALL_IN_FULL_UP_TO = 4;
const LATEST_IN_FULL = 3;
const LATEST_SHOWN = 5;

export interface Folded<Phase> {
  phase: Phase;
  compact: boolean;
}

/**
 * The latest phases in full, a few before them as strips, and the rest only when `unfolded`.
 * The phase that orders the projects always shows in full. With `only`, every phase before that
 * one is a strip.
 */
export function fold<Phase extends { number: number }>(
  line: Phase[],
  leading: number | undefined,
  unfolded: boolean,
  only?: number,
): Folded<Phase>[] {
  const inFull = line.length <= ALL_IN_FULL_UP_TO ? line.length : LATEST_IN_FULL;
  const everyPhase = unfolded || line.length <= LATEST_SHOWN + 1;
  return line.flatMap((phase, place) => {
    const age = line.length - 1 - place;
    const past = only === undefined ? age >= inFull : phase.number < only;
    const compact = past && phase.number !== leading;
    return everyPhase || !compact || age < LATEST_SHOWN ? [{ phase, compact }] : [];
  });
}

/** In em: as tall as lets the newest band show without scrolling, within reason. */
export function barHeightFor(folded: Folded<unknown>[], windowHeight: number): number {
  const em = Number.parseFloat(getComputedStyle(document.body).fontSize);
  const [above, aroundBand, strip, toolbar] = [17.5, 4.2, 3.2, 6];
  const full = folded.filter(({ compact }) => !compact).length;
  const strips = Math.min(folded.length - full, LATEST_SHOWN - LATEST_IN_FULL + 1);
  const each = (windowHeight / em - above - strips * strip) / full - aroundBand;
  const withToolbar = Math.max(each - toolbar / full, Math.min(each, 5));
  return Math.min(Math.max(withToolbar, 3.6), 11);
}
