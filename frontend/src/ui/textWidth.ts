/** Estimates how wide text is in the app's typeface, for layouts that are made before it is drawn. */

/** In em. The first class that holds a character gives its width. */
const WIDTHS: [RegExp, number][] = [
  [/\p{Mark}/u, 0],
  [/[ .,:;'’|!ijlI]/, 0.28],
  [/[frt1()/-]/, 0.4],
  [/[mwMW%@…—ЖМФШЩЫЮжфшщю]/, 0.95],
  // Chinese, Japanese and Korean, full-width forms, and emoji.
  [/[\u1100-\u11ff\u2e80-\ud7af\uf900-\uffef\u{10000}-\u{3ffff}]/u, 1.05],
  [/\p{Uppercase_Letter}/u, 0.72],
  [/[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\d]/u, 0.6],
];
/** For other scripts and symbols, which the system's own fonts draw. */
const OTHER_WIDTH = 0.8;

/** In em. */
export function textWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    width += WIDTHS.find(([holds]) => holds.test(character))?.[1] ?? OTHER_WIDTH;
  }
  return width;
}

/** The longest start of the text that fits in `room` em. */
export function fittingStart(text: string, room: number): string {
  let [start, width] = ["", 0];
  for (const character of text) {
    width += textWidth(character);
    if (width > room) break;
    start += character;
  }
  return start;
}

/** The text if it fits in `room` em, or else its start and an ellipsis. */
export function clipToWidth(text: string, room: number): string {
  if (textWidth(text) <= room) return text;
  return `${fittingStart(text, room - textWidth("…")).trimEnd()}…`;
}
