/** The periods in which a project may start, as a cell's text. */

import { caseless, RANGE_SIGNS } from "./parsing";

/** "2027, 2029", "2027-2029" or "any", in the order of the periods. Null if it cannot be read. */
export function readStarts(text: string, periods: readonly string[]): string[] | null {
  const placeOf = (name: string) => {
    const exact = periods.indexOf(name.trim());
    return exact < 0 ? periods.findIndex((each) => caseless(each) === caseless(name)) : exact;
  };
  // A period's own name may hold a dash, so each one is tried.
  function periodsIn(part: string): string[] | null {
    const only = periods[placeOf(part)];
    if (only !== undefined) return [only];
    for (const sign of part.matchAll(RANGE_SIGNS)) {
      const ends = [part.slice(0, sign.index), part.slice(sign.index + sign[0].length)].map(
        placeOf,
      );
      if (!ends.includes(-1)) return periods.slice(Math.min(...ends), Math.max(...ends) + 1);
    }
    return /^(any|all)$/.test(caseless(part)) ? [...periods] : null;
  }
  // A name may also hold a comma or a space, so the text is split as little as possible.
  for (const parts of [[text], text.split(";"), text.split(/[;,]/), text.split(/[;,\s]/)]) {
    const runs = parts.filter((part) => part.trim()).map(periodsIn);
    const starts = periods.filter((period) => runs.some((each) => each?.includes(period)));
    if (starts.length > 0 && !runs.includes(null)) return starts;
  }
  return null;
}

/** The shortest usual form that reads as these starts again. */
export function startsText(starts: readonly string[], periods: readonly string[]): string {
  const known = periods.filter((period) => starts.includes(period));
  const [first, last] = [known[0], known.at(-1)];
  const range = /^\w+$/.test(`${first}${last}`) ? `${first}–${last}` : `${first} to ${last}`;
  const forms = [...(known.length > 2 ? [range] : []), known.join(", "), known.join("; ")];
  const fits = (form: string) => readStarts(form, periods)?.join("\0") === known.join("\0");
  const allKnown = starts.every((start) => periods.includes(start));
  return (allKnown && forms.find(fits)) || starts.join(", ");
}
