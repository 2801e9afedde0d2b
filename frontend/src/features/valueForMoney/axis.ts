import type { Schemas } from "@/api/types";

type Ranking = Pick<Schemas["ValueForMoney"], "projects" | "above_line">;

/** The axis reaches at most this many times the line's ratio, and this fraction of it. */
const WIDEST = 100;

/** A value has no unit, so ratios are read against the last project above the line. */
export function benchmarkOf({ projects, above_line }: Ranking): number {
  const positive = ({ ratio }: Ranking["projects"][number]) => (ratio ?? 0) > 0;
  const marginal = projects.slice(0, above_line).findLast(positive) ?? projects.find(positive);
  return marginal?.ratio ?? 1;
}

/** The place of a multiple of the benchmark, from 0 to 1. Ratios span powers of ten. */
export function logAxis(multiples: number[]): (multiple: number) => number {
  const log = (multiple: number) => Math.log(Math.min(Math.max(multiple, 1 / WIDEST), WIDEST));
  const logs = [0.5, 2, ...multiples.filter((each) => each > 0)].map(log);
  const [least, most] = [Math.min(...logs), Math.max(...logs)];
  return (multiple) => Math.min(Math.max((log(multiple) - least) / (most - least), 0), 1);
}
