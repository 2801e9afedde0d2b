import { scaleLinear } from "d3-scale";
import { type MouseEvent, useState } from "react";
import { triangle } from "@/charts/bandGeometry";
import { PALETTE } from "@/charts/palette";
import { formatMeasure, type Measure, type Point, portfolioName } from "@/model/measures";
import { formatCount } from "@/ui/format";
import { useMeasure } from "@/ui/hooks";
import styles from "./portfolios.module.css";
import type { Pair } from "./queries";
import { SIDES } from "./useView";

/** In em. */
const BOX = { height: 15.5, left: 4.6, bottom: 2.8, reach: 1.5 };

interface ScatterProps {
  points: Point[];
  across: Measure;
  up: Measure;
  pair: Pair;
  /** The session's list, which is none of the portfolios. */
  listed?: Point;
  onPick: (index: number) => void;
}

/** A dot for each portfolio. The list under it has the same numbers for a keyboard. */
export function Scatter(props: ScatterProps) {
  const [attach, measure] = useMeasure();
  return (
    <div ref={attach} className={styles.scatter} style={{ height: `${BOX.height}em` }}>
      {measure && <Drawing {...props} width={measure.width} em={measure.fontSize} />}
    </div>
  );
}

function Drawing(props: ScatterProps & { width: number; em: number }) {
  const { points, across, up, pair, listed, onPick, width, em } = props;
  const [hovered, setHovered] = useState<number>();
  const [height, edge, floor] = [BOX.height * em, BOX.left * em, (BOX.height - BOX.bottom) * em];
  const drawn = [...points, pair.A, pair.B, listed].filter((point) => point !== undefined);
  const xScale = axisFor(drawn.map(across.of), [edge, width]);
  const yScale = axisFor(drawn.map(up.of), [floor, 0]);
  const place = (point: Point) => ({
    point,
    left: xScale(across.of(point)),
    top: yScale(up.of(point)),
  });
  const spots = points.map(place);
  const tip = spots.find(({ point }) => point.index === hovered);

  function under({ clientX, clientY, currentTarget }: MouseEvent) {
    const { left, top } = currentTarget.getBoundingClientRect();
    return nearest(spots, { left: clientX - left, top: clientY - top }, BOX.reach * em)?.point
      .index;
  }

  return (
    <>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the list picks a portfolio by keyboard. */}
      <svg
        width="100%"
        height={height}
        role="img"
        aria-label={`${up.label} against ${across.label} for ${formatCount(points.length, "portfolio")}`}
        cursor={tip && "pointer"}
        fontSize={0.78 * em}
        fill={PALETTE.muted}
        textAnchor="middle"
        onPointerMove={(event) => setHovered(under(event))}
        onPointerLeave={() => setHovered(undefined)}
        onClick={(event) => {
          const index = under(event);
          if (index !== undefined) onPick(index);
        }}
      >
        {ticksOf(yScale, 4, up).map(({ at, text }) => (
          <g key={at} transform={`translate(0 ${at})`}>
            <line x1={edge} x2={width} stroke={PALETTE.line} />
            <text x={edge - em / 2} dy="0.35em" textAnchor="end">
              {text}
            </text>
          </g>
        ))}
        {ticksOf(xScale, width / (9 * em), across).map(({ at, text }) => (
          <g key={at} transform={`translate(${at} 0)`}>
            <line y2={floor} stroke={PALETTE.line} />
            <text y={floor + 1.1 * em}>{text}</text>
          </g>
        ))}
        <text x={(edge + width) / 2} y={height - 0.4 * em}>
          {axisTitle(across)}
        </text>
        <text transform={`translate(${0.7 * em} ${floor / 2}) rotate(-90)`}>{axisTitle(up)}</text>
        <g fill={PALETTE.minimaxRegret} fillOpacity={points.length > 100 ? 0.4 : 0.8}>
          {spots.map(({ point, left, top }) => (
            <circle
              key={point.index}
              cx={left}
              cy={top}
              r={em * (points.length > 100 ? 0.2 : 0.3)}
            />
          ))}
        </g>
        {spots.map((spot) =>
          spot.point.recommended_by.map((rule) => <RuleMark key={rule} {...{ rule, spot, em }} />),
        )}
        {SIDES.map((side) => {
          const [own, other] = [pair[side], pair[side === "A" ? "B" : "A"]];
          if (!own) return null;
          // Each letter stands on the side that faces away from the other.
          const lead = across.of(own) - across.of(other ?? own);
          const leftward = lead === 0 ? side === "A" : lead < 0;
          return <Ring key={side} spot={place(own)} letter={side} {...{ leftward, em }} />;
        })}
        {listed && <ListMark spot={place(listed)} {...{ width, em }} />}
        {tip && <Ring spot={tip} em={em} />}
      </svg>
      {tip && (
        <div
          className={styles.tip}
          style={{ left: tip.left, top: tip.top }}
          data-flipped={tip.left > width / 2 || undefined}
        >
          <strong>{portfolioName(tip.point)}</strong>
          {[...new Set([up, across])].map((measure) => (
            <p key={measure.value}>
              {measure.label} {formatMeasure(measure, tip.point)}
            </p>
          ))}
        </div>
      )}
    </>
  );
}

function ticksOf(scale: ReturnType<typeof axisFor>, count: number, measure: Measure) {
  const ticks = scale.ticks(count).filter((tick) => measure.value !== "size" || tick % 1 === 0);
  const format = scale.tickFormat(count, ticks.some((tick) => Math.abs(tick) >= 1e5) ? "s" : ",f");
  return ticks.map((tick) => ({ at: scale(tick), text: format(tick).replace("G", "bn") }));
}

function axisTitle({ label, unit }: Measure): string {
  return unit ? `${label} (${unit})` : label;
}

function RuleMark({ rule, spot, em }: { rule: string; spot: Spot; em: number }) {
  const size = 0.9 * em;
  const mark =
    rule === "maximin"
      ? { d: triangle(spot.left, spot.top - 0.58 * size, size, "up"), fill: PALETTE.maximin }
      : {
          d: triangle(spot.left, spot.top - 0.3 * size, size, "down"),
          fill: PALETTE.minimaxRegret,
        };
  return <path {...mark} />;
}

function ListMark({ spot, width, em }: { spot: Spot; width: number; em: number }) {
  const leftward = spot.left > width - 6 * em;
  return (
    <g transform={`translate(${spot.left} ${spot.top})`} className={styles.listed}>
      <rect x={-0.33 * em} y={-0.33 * em} width={0.66 * em} height={0.66 * em} />
      <text x={(leftward ? -0.8 : 0.8) * em} dy="0.35em" textAnchor={leftward ? "end" : "start"}>
        Our list
      </text>
    </g>
  );
}

interface RingProps {
  spot: Spot;
  em: number;
  letter?: string;
  leftward?: boolean;
}

function Ring({ spot, em, letter, leftward }: RingProps) {
  return (
    <g transform={`translate(${spot.left} ${spot.top})`} className={styles.ring}>
      <circle r={0.72 * em} />
      <text x={(leftward ? -1.3 : 1.3) * em} dy="0.35em">
        {letter}
      </text>
    </g>
  );
}

export interface Spot {
  left: number;
  top: number;
}

/** A scale with a margin around the values, so that no dot sits on an edge. */
export function axisFor(values: number[], range: [number, number]) {
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  // Values that differ only by rounding noise are one value.
  const flat = high - low <= 1e-9 * Math.abs(high);
  const margin = flat ? Math.abs(high) * 0.05 || 1 : (high - low) * 0.07;
  return scaleLinear([low - margin, high + margin], range);
}

/** The spot nearest to the pointer, if one is within reach. */
export function nearest<Item extends Spot>(spots: Item[], to: Spot, reach: number) {
  let [best, least]: [Item | undefined, number] = [undefined, reach];
  for (const spot of spots) {
    const distance = Math.hypot(spot.left - to.left, spot.top - to.top);
    if (distance < least) [best, least] = [spot, distance];
  }
  return best;
}
