import { type BandProject, type BandResult, standingsById } from "@/model/bands";
import styles from "./Bands.module.css";
import { barHeight, type Frame, middleOf } from "./bandGeometry";
import { PALETTE } from "./palette";

const RADIUS = 8;

interface Point {
  x: number;
  y: number;
}

interface BarNumbersProps {
  result: BandResult;
  columns: readonly BandProject[];
  frame: Frame;
  height: number;
}

/** Ties bars to a numbered list beside the chart, which has room for whole names. */
export function BarNumbers({ result, columns, frame, height }: BarNumbersProps) {
  const standings = standingsById(result);
  const radius = RADIUS * frame.unit;
  const tops = frame.spans.flatMap((span, column) => {
    const { id = "", number } = columns[column] ?? {};
    const standing = standings.get(id);
    if (!number || !standing) return [];
    return [{ number, x: middleOf(span), y: height - barHeight(standing, height, frame.unit) }];
  });
  const centres = placeApart(tops, radius, height);
  return (
    <g fontSize={10.5 * frame.unit} fontWeight={650} textAnchor="middle">
      {tops.map(({ number, x, y }, place) => (
        <line key={number} x1={x} x2={x} y1={y} y2={centres[place]?.y} stroke={PALETTE.ink} />
      ))}
      {tops.map(({ number, x }, place) => (
        <g key={number} transform={`translate(${x} ${centres[place]?.y})`}>
          <circle r={radius} fill={PALETTE.ink} />
          <text dy="0.35em" fill={PALETTE.surface}>
            {number}
          </text>
        </g>
      ))}
    </g>
  );
}

/** Each circle just above its bar, or else at the nearest free height within the plot. */
export function placeApart(tops: readonly Point[], radius: number, height: number): Point[] {
  const placed: Point[] = [];
  for (const { x, y: top } of tops) {
    const wanted = Math.max(top - 1.4 * radius, radius / 2);
    const steps = Array.from({ length: 4 * tops.length }, (_, step) => step * radius * 0.55);
    const free = steps
      .flatMap((step) => [wanted - step, wanted + step])
      .filter((y) => y >= radius / 2 && y <= height - radius)
      .find((y) => placed.every((other) => Math.hypot(other.x - x, other.y - y) > 2.1 * radius));
    placed.push({ x, y: free ?? wanted });
  }
  return placed;
}

/** The same number in the list. */
export function BarNumber({ number }: { number: number }) {
  return <span className={styles.barNumber}>{number}</span>;
}
