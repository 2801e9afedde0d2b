import { scaleLinear } from "d3-scale";
import type { Standing } from "@/model/bands";
import { sum } from "@/ui/collections";
import type { Status } from "@/ui/status";
import type { Layout } from "./columnLayout";

/** The type size, in pixels, at which the lengths in the charts are written. */
const BASE_FONT = 14.5;

/** Before the first column, and between folded zones. Totals.module.css repeats them. */
const [GUTTER, ZONE_GAP] = [42, 8];

/** A stretch of the chart's width. */
export interface Stretch {
  left: number;
  width: number;
}

/** Where one column lies. */
export interface Span extends Stretch {
  barWidth: number;
  folded: boolean;
}

/** Where the columns lie. Every band of a chart shares one, which aligns the projects. */
export interface Frame {
  width: number;
  /** Multiplies every fixed length, so a chart grows with its type. */
  unit: number;
  left: number;
  spans: Span[];
  /** The blocks of folded columns, from column `first`. */
  folds: (Stretch & { status: Status; first: number; count: number })[];
}

export function frameFor(layout: Layout, width: number, fontSize = BASE_FONT): Frame {
  const unit = fontSize / BASE_FONT;
  const frame: Frame = { width, unit, left: GUTTER * unit, spans: [], folds: [] };
  const gap = layout.folded ? ZONE_GAP * unit : 0;
  const room = Math.max(width - frame.left, 1) + gap;
  const barIn = (column: number) => {
    if (layout.byCost) return column - Math.min(unit, column / 3);
    // Gaps between thin bars would only shimmer.
    return column < 4 ? column : Math.min(column * 0.86, 56 * unit);
  };
  let start = frame.left;
  for (const { status, share, widths, folded } of layout.zones) {
    const zone = { left: start, width: Math.max(share * room - gap, 0) };
    if (folded)
      frame.folds.push({ ...zone, status, first: frame.spans.length, count: widths.length });
    const scale = zone.width / sum(widths);
    let left = start;
    for (const size of widths) {
      const own = size * scale;
      frame.spans.push({ left, width: own, barWidth: folded ? own : barIn(own), folded });
      left += own;
    }
    start += share * room;
  }
  return frame;
}

export function middleOf({ left, width }: Stretch): number {
  return left + width / 2;
}

/** The column at a distance from the chart's left edge, or the last one before it. */
export function columnAt(frame: Frame, across: number): number {
  return frame.spans.findLastIndex(({ left }) => left <= across);
}

/** Only a core bar reaches the top, and only an exterior one lies flat. */
export function barHeight(standing: Standing, plotHeight: number, unit: number): number {
  const flat = 2 * unit;
  if (standing.status === "exterior") return flat;
  if (standing.status === "core") return plotHeight;
  const scaled = scaleLinear([0, 1], [0, plotHeight])(standing.core_index);
  return Math.min(Math.max(scaled, 2 * flat), plotHeight - flat);
}

/** A box as part of a path. One path for many boxes is quick, and leaves no seams. */
export function box(left: number, top: number, width: number, height: number, radius = 0): string {
  const [from, to] = [round(left), round(left + width)];
  const [topY, bottomY] = [round(top), round(top + height)];
  if (radius === 0) return `M${from} ${bottomY}V${topY}H${to}V${bottomY}Z`;
  const corner = round(Math.min(radius, width / 2, height));
  const [leftCorner, rightCorner] = [`${corner} ${-corner}`, `${corner} ${corner}`];
  const roundedTop = `q0 ${-corner} ${leftCorner}H${round(to - corner)}q${corner} 0 ${rightCorner}`;
  return `M${from} ${bottomY}V${round(topY + corner)}${roundedTop}V${bottomY}Z`;
}

export function triangle(middle: number, top: number, size: number, points: "up" | "down"): string {
  const bottom = top + size * 0.88;
  const [base, tip] = points === "up" ? [bottom, top] : [top, bottom];
  const [from, to] = [round(middle - size / 2), round(middle + size / 2)];
  return `M${from} ${round(base)}H${to}L${round(middle)} ${round(tip)}Z`;
}

function round(length: number): number {
  return Math.round(length * 100) / 100;
}
