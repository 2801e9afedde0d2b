import type { BandProject } from "@/model/bands";
import { clipToWidth, fittingStart, textWidth } from "@/ui/textWidth";
import { type Frame, middleOf } from "./bandGeometry";
import { PALETTE } from "./palette";

interface ProjectAxisProps {
  columns: readonly BandProject[];
  labels: ProjectLabels;
  frame: Frame;
}

export function ProjectAxis({ columns, labels, frame }: ProjectAxisProps) {
  const { slanted } = labels;
  return (
    <g
      fontSize={LABEL_SIZE * frame.unit}
      fill={PALETTE.muted}
      textAnchor={slanted ? "end" : "middle"}
    >
      {frame.spans.map((span, column) => (
        <g
          key={columns[column]?.id}
          transform={`translate(${middleOf(span)} 0)${slanted ? " rotate(-45)" : ""}`}
        >
          {labels.lines[column]?.map((line, row) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: the lines of a label never move.
            <text key={row} dy={slanted ? "0.6em" : `${1 + 1.2 * row}em`}>
              {line}
            </text>
          ))}
        </g>
      ))}
    </g>
  );
}

const LABEL_SIZE = 10;
const MOST_LINES = 3;
/** In em. A name that must be cut is left out if its lines are narrower than this. */
const NARROWEST_CUT = 6;
/** In em. */
const LONGEST_SLANTED = 13.5;
/** What slanted text needs between columns, and may take to the left of the chart. */
const [SLANTED_STEP, OVERHANG] = [1.25 * LABEL_SIZE, 12];

export interface ProjectLabels {
  /** The lines of text under each column. */
  lines: string[][];
  slanted: boolean;
  height: number;
}

/**
 * Lays out the projects' names. They are horizontal if all fit that way, and otherwise slanted. If
 * there is no room for that either, only the bars that are wide enough get a name.
 * With `whole`, a name that would have to be cut is left out.
 */
export function projectLabels(
  columns: readonly BandProject[],
  frame: Frame,
  whole = false,
): ProjectLabels {
  const places = frame.spans.map((span, column) => ({
    label: span.folded ? "" : (columns[column]?.label ?? ""),
    numbered: columns[column]?.number !== undefined,
    room: span.width / frame.unit,
    lineWidth: (span.width / frame.unit - 4) / LABEL_SIZE,
    toEdge: middleOf(span) / frame.unit + OVERHANG,
  }));
  const open = places.filter(({ label }) => label);
  const horizontal = (lines: string[][]) => {
    const rows = Math.max(0, ...lines.map((label) => label.length));
    return { lines, slanted: false, height: (rows * 12 + 2) * frame.unit };
  };
  const cut = (label: string, lines: string[]) => lines.join(" ") !== label;

  const wrapped = places.map(({ label, lineWidth, numbered }) => {
    const lines = label ? wrap(label, lineWidth, MOST_LINES) : [];
    return cut(label, lines) && (whole || numbered || lineWidth < NARROWEST_CUT) ? [] : lines;
  });
  if (wrapped.filter((lines) => lines.length > 0).length === open.length)
    return horizontal(wrapped);

  const prefix = whole ? "" : sharedPrefix(columns);
  const fitsWithoutPrefix = ({ label, lineWidth }: (typeof open)[number]) =>
    textWidth(label.slice(prefix.length)) <= lineWidth;
  if (prefix && open.every(fitsWithoutPrefix)) {
    return horizontal(places.map(({ label }) => (label ? [label.slice(prefix.length)] : [])));
  }
  const fitsSlanted = ({ label, room }: (typeof open)[number]) =>
    room >= SLANTED_STEP && !(whole && textWidth(label) > LONGEST_SLANTED);
  if (!open.every(fitsSlanted)) return horizontal(wrapped);
  const texts = places.map(({ label, toEdge }) => {
    const slantToEdge = (toEdge * Math.SQRT2) / LABEL_SIZE;
    const text = clipToWidth(label, Math.min(slantToEdge, LONGEST_SLANTED));
    return whole && text !== label ? "" : text;
  });
  const longest = Math.max(...texts.map(textWidth));
  const height = ((longest * LABEL_SIZE) / Math.SQRT2 + 8) * frame.unit;
  return { lines: texts.map((text) => (text ? [text] : [])), slanted: true, height };
}

/** The "P" of P1 and P12, where the projects have no other names. */
function sharedPrefix(columns: readonly BandProject[]): string {
  const prefix = /^\D*/.exec(columns[0]?.id ?? "")?.[0] ?? "";
  const shared = ({ id, label }: BandProject) =>
    id === label && id.startsWith(prefix) && id !== prefix;
  return columns.every(shared) ? prefix : "";
}

/** Breaks at spaces into at most so many lines of `width` em. What is left over is cut. */
function wrap(text: string, width: number, lines: number): string[] {
  const fitting = fittingStart(text, width);
  const space = text.lastIndexOf(" ", fitting.length);
  if (fitting === text || space < 1 || lines === 1) return [clipToWidth(text, width)];
  return [text.slice(0, space), ...wrap(text.slice(space + 1), width, lines - 1)];
}
