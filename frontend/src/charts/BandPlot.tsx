import { memo, useId } from "react";
import { type BandProject, type BandResult, type Standing, standingsById } from "@/model/bands";
import { STATUSES, type Status } from "@/ui/status";
import { barHeight, box, columnLeft, columnMiddle, type Frame, triangle } from "./bandGeometry";
import { PALETTE } from "./palette";

const HEADROOM = 6;
const RULE_ROWS = 24;

interface BandPlotProps {
  result: BandResult;
  columns: readonly BandProject[];
  frame: Frame;
  /** Of a core bar, in pixels. */
  height: number;
  /** The bars alone, without the scale and the decision rules. */
  compact?: boolean;
}

/** The room that a plot takes, with all that is drawn around its bars. */
export function plotExtent(frame: Frame, height: number, compact?: boolean): number {
  return compact ? height + 2 * frame.unit : height + (HEADROOM + RULE_ROWS) * frame.unit;
}

/** One phase's core indexes as SVG: a pure function of its data. */
export const BandPlot = memo(function BandPlot(props: BandPlotProps) {
  const { result, columns, frame, height, compact } = props;
  const hatchId = useId();
  const standings = standingsById(result);
  const placed = columns.flatMap(({ id }, column) => {
    const standing = standings.get(id);
    return standing ? [{ standing, column }] : [];
  });

  const path = (status: Status, proven: boolean, shape: Shape) =>
    placed
      .filter(({ standing }) => standing.status === status && standing.proven === proven)
      .map(({ standing, column }) => shape(column, standing))
      .join("");
  const backdrop: Shape = (column) => box(columnLeft(frame, column), 0, frame.step, height);
  const bar: Shape = (column, standing) => {
    const tall = barHeight(standing, height, frame.unit);
    const left = columnMiddle(frame, column) - frame.barWidth / 2;
    return box(left, height - tall, frame.barWidth, tall, frame.step < 8 ? 0 : 2 * frame.unit);
  };
  const hatch = (status: Status) => `url(#${hatchId}${status})`;

  return (
    <g transform={`translate(0 ${compact ? 0 : HEADROOM * frame.unit})`}>
      {!result.exact && <Hatches id={hatchId} unit={frame.unit} />}
      {!compact && <Scale frame={frame} height={height} />}
      <path
        d={path("borderline", true, backdrop) + path("borderline", false, backdrop)}
        fill={PALETTE.borderlineWash}
      />
      {!result.exact && (
        <path d={path("exterior", false, backdrop)} fill={hatch("exterior")} opacity={0.4} />
      )}
      {STATUSES.map((status) => (
        <g key={status} data-status={status}>
          <path d={path(status, true, bar)} fill={PALETTE[status]} />
          {!result.exact && <path d={path(status, false, bar)} fill={hatch(status)} />}
        </g>
      ))}
      {!compact && <RuleMarks {...props} />}
    </g>
  );
});

type Shape = (column: number, standing: Standing) => string;

function Hatches({ id, unit }: { id: string; unit: number }) {
  const pitch = 6 * unit;
  return (
    <defs>
      {STATUSES.map((status) => (
        <pattern
          key={status}
          id={id + status}
          width={pitch}
          height={pitch}
          patternUnits="userSpaceOnUse"
          patternTransform="rotate(45)"
        >
          <rect width={pitch} height={pitch} fill={PALETTE[status]} opacity={0.28} />
          <rect width={pitch / 4} height={pitch} fill={PALETTE[status]} opacity={0.75} />
        </pattern>
      ))}
    </defs>
  );
}

function Scale({ frame, height }: { frame: Frame; height: number }) {
  const ticks = { "100 %": 0, "50": height / 2, "0": height };
  return (
    <g fontSize={10 * frame.unit} fill={PALETTE.muted} textAnchor="end">
      {Object.entries(ticks).map(([label, level]) => (
        <g key={label} transform={`translate(0 ${level})`}>
          <line x1={frame.left} x2={frame.width} stroke={PALETTE.line} />
          <text x={frame.left - 7 * frame.unit} dy="0.35em">
            {label}
          </text>
        </g>
      ))}
    </g>
  );
}

/** Triangles under the projects of each rule's portfolio, or a ribbon where they would not fit. */
function RuleMarks({ result, columns, frame, height }: BandPlotProps) {
  const size = Math.min(8 * frame.unit, frame.step * 0.9);
  const ribbon = frame.step < 5 * frame.unit;
  const rows = [
    { rule: result.maximin, points: "up", top: 5, fill: PALETTE.maximin },
    { rule: result.minimax_regret, points: "down", top: 14, fill: PALETTE.minimaxRegret },
  ] as const;
  return rows.map(({ rule, points, top, fill }) => {
    const chosen = new Set(rule.projects);
    const level = height + top * frame.unit;
    const marks = columns.map(({ id }, column) => {
      if (!chosen.has(id)) return "";
      if (!ribbon) return triangle(columnMiddle(frame, column), level, size, points);
      return box(columnLeft(frame, column), level + 1.5 * frame.unit, frame.step, 4 * frame.unit);
    });
    if (ribbon) marks.push(triangle(frame.left - 10 * frame.unit, level, 7 * frame.unit, points));
    return <path key={points} d={marks.join("")} fill={fill} />;
  });
}
