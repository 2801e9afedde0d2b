/** How a long line of phases shares the screen. */

const ALL_IN_FULL_UP_TO = 4;
const LATEST_IN_FULL = 3;
const LATEST_SHOWN = 5;
/** What else is on the screen, and the limits on a bar's height, all in em. */
const HEIGHTS = { aboveBands: 17.5, aroundBars: 4.2, strip: 3.2, toolbar: 6 };
const BARS = { least: 3.6, comfortable: 5, most: 11 };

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
  const full = folded.filter(({ compact }) => !compact).length;
  const strips = Math.min(folded.length - full, LATEST_SHOWN - LATEST_IN_FULL + 1);
  const room = windowHeight / em - HEIGHTS.aboveBands - strips * HEIGHTS.strip;
  const withoutToolbar = room / full - HEIGHTS.aroundBars;
  const withToolbar = withoutToolbar - HEIGHTS.toolbar / full;
  // The toolbar is kept in sight only as long as that leaves the bars a comfortable height.
  const height = Math.max(withToolbar, Math.min(withoutToolbar, BARS.comfortable));
  return Math.min(Math.max(height, BARS.least), BARS.most);
}
