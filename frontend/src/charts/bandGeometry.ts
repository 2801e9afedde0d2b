import { scaleLinear } from "d3-scale";
import type { Standing } from "@/model/bands";

/** The type size, in pixels, at which the lengths in the charts are written. */
const BASE_FONT = 14.5;

/** Where the columns lie. Every band of a chart shares one, which aligns the projects. */
export interface Frame {
  width: number;
  /** Multiplies every fixed length, so a chart grows with its type. */
  unit: number;
  left: number;
  /** From one column to the next. */
  step: number;
  barWidth: number;
}

export function frameFor(columnCount: number, width: number, fontSize = BASE_FONT): Frame {
  const unit = fontSize / BASE_FONT;
  const left = 42 * unit;
  const step = Math.max(width - left, 1) / Math.max(columnCount, 1);
  // Gaps between thin bars would only shimmer.
  const barWidth = step < 4 ? step : Math.min(step * 0.86, 56 * unit);
  return { width, unit, left, step, barWidth };
}

export function columnLeft(frame: Frame, column: number): number {
  return frame.left + column * frame.step;
}

export function columnMiddle(frame: Frame, column: number): number {
  return columnLeft(frame, column + 0.5);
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
  const [roof, floor] = [round(top), round(top + height)];
  if (radius === 0) return `M${from} ${floor}V${roof}H${to}V${floor}Z`;
  const bend = round(Math.min(radius, width / 2, height));
  const [leftCorner, rightCorner] = [`${bend} ${-bend}`, `${bend} ${bend}`];
  const lid = `q0 ${-bend} ${leftCorner}H${round(to - bend)}q${bend} 0 ${rightCorner}`;
  return `M${from} ${floor}V${round(roof + bend)}${lid}V${floor}Z`;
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
