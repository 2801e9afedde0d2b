import { formatCoreIndex, formatCount, formatNumber } from "@/ui/format";
import { STATUS_WORDS, STATUSES, type Status } from "@/ui/status";

/** A column of the bands. */
export interface BandProject {
  id: string;
  label: string;
  /** One more line for the tooltip, such as the cost. */
  detail?: string;
}

export interface Standing {
  id: string;
  core_index: number;
  status: Status;
  proven: boolean;
}

/** The part of a phase's result that a band draws. */
export interface BandResult {
  exact: boolean;
  portfolio_count: number;
  projects: Standing[];
  maximin: { projects: string[] };
  minimax_regret: { projects: string[] };
}

export interface Band {
  number: number;
  label: string;
  result: BandResult | null;
}

export function standingsById(result: Pick<BandResult, "projects">): Map<string, Standing> {
  return new Map(result.projects.map((standing) => [standing.id, standing]));
}

/**
 * The projects by rising core index in the band numbered `leading`. The other bands break ties,
 * latest first, so that projects settled at the same time stand together.
 */
export function alignProjects<Project extends { id: string }>(
  projects: readonly Project[],
  bands: readonly Band[],
  leading?: number,
): Project[] {
  const byImportance = bands
    .toReversed()
    .toSorted((one, other) => Number(other.number === leading) - Number(one.number === leading))
    .flatMap(({ result }) => (result ? [standingsById(result)] : []));
  return projects.toSorted((one, other) => {
    for (const standings of byImportance) {
      const difference = height(standings.get(one.id)) - height(standings.get(other.id));
      if (difference !== 0) return difference;
    }
    return 0;
  });
}

/** A proven status stands outside an unproven one, and an absent project outside them all. */
function height(standing: Standing | undefined): number {
  if (!standing) return -2;
  if (!standing.proven || standing.status === "borderline") return standing.core_index;
  return standing.status === "core" ? 2 : -1;
}

/** In an estimate only a proven 0 % or 100 % is certain. Any other index reads "≈ 43 %". */
export function indexInWords(standing: Omit<Standing, "id">, exact: boolean): string {
  const certain = exact || (standing.proven && standing.status !== "borderline");
  return (certain ? "" : "≈ ") + formatCoreIndex(standing.core_index);
}

/** "356 portfolios · 11 to fund · 35 to discuss · 4 to drop". */
export function summarise(result: BandResult): string {
  const sizes = STATUSES.map((status) => {
    const held = result.projects.filter((standing) => standing.status === status);
    const hedge = held.every((standing) => standing.proven) ? "" : " so far";
    return `${formatNumber(held.length)} to ${STATUS_WORDS[status].toLowerCase()}${status === "borderline" ? "" : hedge}`;
  });
  const portfolios = formatCount(result.portfolio_count, "portfolio");
  return [result.exact ? portfolios : `Estimate from ${portfolios}`, ...sizes].join(" · ");
}

/** Of each status, how many projects are proven to have it. */
export function provenCounts({ projects }: Pick<BandResult, "projects">): Record<Status, number> {
  const count = (status: Status) =>
    projects.filter((standing) => standing.proven && standing.status === status).length;
  return { core: count("core"), borderline: count("borderline"), exterior: count("exterior") };
}
