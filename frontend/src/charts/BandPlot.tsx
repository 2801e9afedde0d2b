import { memo, useId } from "react";
import {
  type BandProject,
  type BandResult,
  hasUnproven,
  isProven,
  type Standing,
  standingsById,
} from "@/model/bands";
import { formatNumber } from "@/ui/format";
import { STATUSES, type Status } from "@/ui/status";
import { BarNumbers } from "./BarNumbers";
import { barHeight, box, type Frame, middleOf, type Span, triangle } from "./bandGeometry";
import { PALETTE } from "./palette";

const HEADROOM = 6;
/** The rows of marks under the bars: the gap above the first, and the height of each. */
const [FIRST_ROW, ROW] = [5, 9];

export interface BandPlotProps {
  result: BandResult;
  columns: readonly BandProject[];
  frame: Frame;
  /** Of a core bar, in pixels. */
  height: number;
  /** The bars alone, without the scale and the marks. */
  compact?: boolean;
  /** Without the decision rules. */
  plain?: boolean;
  /** With the columns' numbers, and the marks of the organisation's list. */
  annotated?: boolean;
}

/** The room that a plot takes, with all that is drawn around its bars. */
export function plotExtent(props: BandPlotProps): number {
  const { frame, height, compact } = props;
  const around = compact ? 2 : HEADROOM + FIRST_ROW + 1 + ROW * markRows(props).length;
  return height + around * frame.unit;
}

/** One phase's core indexes as SVG: a pure function of its data. */
export const BandPlot = memo(function BandPlot(props: BandPlotProps) {
  const { result, columns, frame, height, compact, annotated } = props;
  const hatchId = useId();
  const standings = standingsById(result);
  const placed = frame.spans.flatMap((span, column) => {
    const standing = standings.get(columns[column]?.id ?? "");
    return standing ? [{ standing, span }] : [];
  });

  const path = (status: Status, proven: boolean, shape: Shape) =>
    placed
      .filter(({ standing }) => standing.status === status && isProven(standing) === proven)
      .map(({ standing, span }) => shape(span, standing))
      .join("");
  const backdrop: Shape = (span) => box(span.left, 0, span.width, height);
  const bar: Shape = (span, standing) => {
    const tall = barHeight(standing, height, frame.unit);
    const radius = span.folded || span.width < 8 ? 0 : 2 * frame.unit;
    return box(middleOf(span) - span.barWidth / 2, height - tall, span.barWidth, tall, radius);
  };
  const hatched = hasUnproven({ result });
  const hatch = (status: Status) => `url(#${hatchId}${status})`;

  return (
    <g transform={`translate(0 ${compact ? 0 : HEADROOM * frame.unit})`}>
      {hatched && <Hatches id={hatchId} unit={frame.unit} />}
      {!compact && <Scale frame={frame} height={height} />}
      <path
        d={path("borderline", true, backdrop) + path("borderline", false, backdrop)}
        fill={PALETTE.borderlineWash}
      />
      {hatched && (
        <path d={path("exterior", false, backdrop)} fill={hatch("exterior")} opacity={0.4} />
      )}
      {STATUSES.map((status) => (
        <g key={status} data-status={status}>
          <path d={path(status, true, bar)} fill={PALETTE[status]} />
          {hatched && <path d={path(status, false, bar)} fill={hatch(status)} />}
        </g>
      ))}
      {!compact && <Marks {...props} />}
      {!compact && <FoldCounts {...props} />}
      {!compact && annotated && <BarNumbers {...{ result, columns, frame, height }} />}
    </g>
  );
});

type Shape = (span: Span, standing: Standing) => string;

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

/** Says what a block stands for, where this band has it all settled. */
function FoldCounts({ result, columns, frame, height }: BandPlotProps) {
  const standings = standingsById(result);
  return frame.folds.map((fold) => {
    const held = columns
      .slice(fold.first, fold.first + fold.count)
      .map(({ id }) => standings.get(id));
    if (held.some((standing) => standing?.status !== fold.status)) return null;
    const solid =
      fold.status === "core" && held.every((standing) => standing && isProven(standing));
    const words = `${formatNumber(fold.count)} folded`;
    const size = 12 * frame.unit;
    const width = 0.62 * size * words.length;
    return (
      <g key={fold.status} transform={`translate(${middleOf(fold)} ${height / 2})`}>
        {!solid && (
          <rect
            x={-width / 2}
            y={-0.8 * size}
            width={width}
            height={1.6 * size}
            rx={size / 3}
            fill={PALETTE.surface}
          />
        )}
        <text
          dy="0.35em"
          fontSize={size}
          textAnchor="middle"
          fill={solid ? PALETTE.surface : PALETTE.muted}
        >
          {words}
        </text>
      </g>
    );
  });
}

interface MarkRow {
  ids: string[];
  shape: "up" | "down" | "square";
  fill: string;
}

function markRows({ result, columns, plain, annotated }: BandPlotProps): MarkRow[] {
  const rules: MarkRow[] = [
    { ids: result.maximin.projects, shape: "up", fill: PALETTE.maximin },
    { ids: result.minimax_regret.projects, shape: "down", fill: PALETTE.minimaxRegret },
  ];
  const ids = columns.filter(({ listed }) => listed).map(({ id }) => id);
  const list: MarkRow[] =
    annotated && ids.length ? [{ ids, shape: "square", fill: PALETTE.ink }] : [];
  return plain ? list : [...rules, ...list];
}

/** A mark under each project of a portfolio, or a ribbon where marks would not fit. */
function Marks(props: BandPlotProps) {
  const { columns, frame, height } = props;
  const { unit, spans } = frame;
  const narrowest = Math.min(...spans.map(({ width }) => width));
  const size = Math.min(8 * unit, narrowest * 0.9);
  const ribbon = narrowest < 5 * unit;
  return markRows(props).map(({ ids, shape, fill }, row) => {
    const chosen = new Set(ids);
    const top = height + (FIRST_ROW + row * ROW) * unit;
    const mark = (middle: number, across: number) =>
      shape === "square"
        ? box(middle - 0.4 * across, top, 0.8 * across, 0.8 * across)
        : triangle(middle, top, across, shape);
    const marks = spans.map((span, column) => {
      if (!chosen.has(columns[column]?.id ?? "")) return "";
      return ribbon
        ? box(span.left, top + 1.5 * unit, span.width, 3 * unit)
        : mark(middleOf(span), size);
    });
    if (ribbon) marks.push(mark(frame.left - 10 * unit, 7 * unit));
    return <path key={shape} d={marks.join("")} fill={fill} />;
  });
}
