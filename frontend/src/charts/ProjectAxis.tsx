import type { BandProject } from "@/model/bands";
import { columnMiddle, type Frame } from "./bandGeometry";
import { PALETTE } from "./palette";

interface ProjectAxisProps {
  columns: readonly BandProject[];
  labels: ProjectLabels;
  frame: Frame;
}

export function ProjectAxis({ columns, labels, frame }: ProjectAxisProps) {
  return (
    <g
      fontSize={LABEL_SIZE * frame.unit}
      fill={PALETTE.muted}
      textAnchor={labels.upright ? "end" : "middle"}
    >
      {columns.map(({ id }, column) => {
        const [first, second] = labels.lines[column] ?? [];
        if (first === undefined) return null;
        const turn = labels.upright ? " rotate(-90)" : "";
        return (
          <g key={id} transform={`translate(${columnMiddle(frame, column)} 0)${turn}`}>
            <text dy={labels.upright ? "0.35em" : "1em"}>{first}</text>
            {second && <text dy="2.2em">{second}</text>}
          </g>
        );
      })}
    </g>
  );
}

export const LABEL_SIZE = 10;
const LETTER_WIDTH = 0.58 * LABEL_SIZE;
const LONGEST_UPRIGHT = 16;

export interface ProjectLabels {
  /** The lines of text under each column. */
  lines: string[][];
  upright: boolean;
  height: number;
}

/** The most telling labels that fit: names, then short ids, then upright text, then none. */
export function projectLabels(columns: readonly BandProject[], frame: Frame): ProjectLabels {
  const room = frame.step / frame.unit;
  const letters = Math.floor((room - 3) / LETTER_WIDTH);
  const level = (lines: string[][]) => {
    const rows = Math.max(0, ...lines.map((label) => label.length));
    return { lines, upright: false, height: (rows * 12 + 2) * frame.unit };
  };

  if (letters >= 9) return level(columns.map(({ label }) => wrap(label, letters)));
  const ids = columns.map(({ id }) => id);
  const fitting = [ids, withoutSharedPrefix(ids)].find((texts) => longest(texts) <= letters);
  if (fitting) return level(fitting.map((text) => [text]));
  if (room < LABEL_SIZE) return level([]);
  const texts = longest(ids) <= 10 ? ids : columns.map(({ label }) => clip(label, LONGEST_UPRIGHT));
  const height = (longest(texts) * LETTER_WIDTH + 6) * frame.unit;
  return { lines: texts.map((text) => [text]), upright: true, height };
}

/** P1 and P12 become 1 and 12. */
function withoutSharedPrefix(ids: string[]): string[] {
  const prefix = /^\D*/.exec(ids[0] ?? "")?.[0] ?? "";
  const shared = ids.every((id) => id.startsWith(prefix) && id !== prefix);
  return shared ? ids.map((id) => id.slice(prefix.length)) : ids;
}

function wrap(text: string, letters: number): string[] {
  const space = text.lastIndexOf(" ", letters);
  if (text.length <= letters || space < 1) return [clip(text, letters)];
  return [text.slice(0, space), clip(text.slice(space + 1), letters)];
}

export function clip(text: string, letters: number): string {
  const characters = [...text];
  return characters.length <= letters ? text : `${characters.slice(0, letters - 1).join("")}…`;
}

function longest(texts: string[]): number {
  return Math.max(0, ...texts.map((text) => text.length));
}
