import type { Criterion, Model, Schemas } from "@/api/types";
import { decimalsShown, formatAmount, formatNumber, formatRange, tidy } from "@/ui/format";
import { countedLabel, labelOf } from "./labels";

export type Point = Schemas["PortfolioPoint"];
export type Portfolio = Schemas["Portfolio"];

/** A number that every portfolio has, to sort, filter or plot it by. */
export interface Measure {
  /** The API's name for the column. */
  value: string;
  label: string;
  group?: string;
  unit?: string | null;
  of: (point: Point) => number;
  /** A figure as every list shows it, and so as a filter takes it. By default, `rounded`. */
  round?: (figure: number) => number;
}

/** An estimate's regrets are against the listed portfolios only, so the true ones may be greater. */
export function measuresOf(
  model: Pick<Model, "criteria" | "resources" | "projects" | "rules">,
  exact: boolean,
): Measure[] {
  const regret = exact ? "Greatest regret" : "Greatest regret found";
  return [
    { value: "value_low", label: "Worst-case value", of: (point) => point.value_low },
    { value: "value_high", label: "Best-case value", of: (point) => point.value_high },
    { value: "regret", label: regret, of: (point) => point.regret },
    { value: "size", label: "Number of projects", of: (point) => point.size },
    ...(model.resources ?? []).map((resource) => ({
      value: `costs.${resource.id}`,
      label: countedLabel(model, resource),
      group: "Budgets",
      unit: resource.unit,
      of: (point: Point) => point.costs[resource.id] ?? 0,
      round: (cost: number) => toStep(cost, 10 ** -decimalsShown(cost, resource.unit)),
    })),
    ...model.criteria.flatMap((criterion) =>
      (["low", "high"] as const).map((end) => ({
        value: `totals_${end}.${criterion.id}`,
        label: `${labelOf(criterion)}, ${end} total`,
        group: "Criterion totals",
        unit: criterion.unit,
        of: (point: Point) => point[`totals_${end}`][criterion.id] ?? 0,
        round: roundedTotal,
      })),
    ),
  ];
}

/** Two decimals, or two significant digits of a tiny figure. */
export function rounded(figure: number): number {
  const size = Math.abs(figure);
  if (size === 0) return 0;
  return toStep(figure, size < 0.1 ? 10 ** (Math.floor(Math.log10(size)) - 1) : 0.01);
}

function roundedTotal(total: number): number {
  return Math.abs(total) < 100 ? rounded(total) : toStep(total, 1);
}

/** A half rounds away from zero, even where binary noise has left it a hair short. */
function toStep(figure: number, step: number): number {
  return tidy(Math.sign(figure) * Math.round(Math.abs(figure) / step + 1e-6) * step);
}

export function formatMeasure({ of, round = rounded, unit }: Measure, point: Point): string {
  return formatAmount(round(of(point)), unit);
}

/** Two decimals, so that a column lines up. A tiny value keeps its digits. */
export function formatValue(figure: number): string {
  const value = rounded(figure);
  const tiny = value !== 0 && Math.abs(value) < 0.1;
  return tiny ? formatNumber(value) : value.toFixed(2).replace("-", "−");
}

/** "2.62–3.90", with the digits that the list shows. */
export function formatValueRange(point: Pick<Point, "value_low" | "value_high">): string {
  const ends = new Set([point.value_low, point.value_high].map(formatValue));
  return [...ends].join(point.value_low < 0 ? " to " : "–");
}

export function formatRegret({ regret }: Pick<Point, "regret">, exact: boolean): string {
  return (exact ? "" : "at least ") + formatValue(regret);
}

/** People count from 1. */
export function portfolioName({ index }: Pick<Point, "index">): string {
  return `No. ${index + 1}`;
}

/** The sum of the projects' scores, without the unit. */
export function formatTotal({ id }: Pick<Criterion, "id">, point: Point): string {
  const [low, high] = [point.totals_low[id] ?? 0, point.totals_high[id] ?? 0];
  return formatRange(roundedTotal(low), roundedTotal(high));
}

export function hasExactRegrets(result: Schemas["Result"]): boolean {
  return result.exact && !result.regrets_cut_short;
}
