import type { Criterion, Model, Schemas } from "@/api/types";
import { formatAmount, formatNumber, formatRange } from "@/ui/format";
import { labelOf } from "./labels";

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
}

/** An estimate's regrets are against the listed portfolios only, so the true ones may be greater. */
export function measuresOf(
  model: Pick<Model, "criteria" | "resources">,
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
      label: labelOf(resource),
      group: "Budgets",
      unit: resource.unit,
      of: (point: Point) => point.costs[resource.id] ?? 0,
    })),
    ...model.criteria.flatMap((criterion) =>
      (["low", "high"] as const).map((end) => ({
        value: `totals_${end}.${criterion.id}`,
        label: `${labelOf(criterion)}, ${end} total`,
        group: "Criterion totals",
        unit: criterion.unit,
        of: (point: Point) => point[`totals_${end}`][criterion.id] ?? 0,
      })),
    ),
  ];
}

export function formatMeasure(measure: Measure, point: Point): string {
  return formatAmount(measure.of(point), measure.unit);
}

/** Two decimals, so that a column lines up. A tiny value keeps its digits. */
export function formatValue(value: number): string {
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
  return formatRange(low, high, Math.abs(high) < 100 ? 2 : 0);
}
