import type { Bands } from "@/api/types";
import type { Band, BandProject } from "./bandData";

/** The API's bands, which are lists aligned with its projects, as the charts take them. */
export function bandsOf({ projects, bands }: Pick<Bands, "projects" | "bands">): Band[] {
  return bands.map((band) => {
    const standings = projects.flatMap(({ id }, column) => {
      const [status, index] = [band.status[column], band.core_index[column] ?? 0];
      return status
        ? [{ id, status, core_index: index, proven: band.proven[column] === true }]
        : [];
    });
    const result = band.outline && {
      exact: band.outline.exact,
      portfolio_count: band.outline.portfolio_count,
      projects: standings,
      maximin: { projects: band.maximin },
      minimax_regret: { projects: band.minimax_regret },
    };
    return { number: band.number, label: band.label, result };
  });
}

/** The projects that stand in at least one of the bands shown. */
export function columnsOf({ projects }: Pick<Bands, "projects">, shown: Band[]): BandProject[] {
  const present = new Set(shown.flatMap(({ result }) => result?.projects.map(({ id }) => id)));
  return projects.filter(({ id }) => present.has(id)).map(({ id, name }) => ({ id, label: name }));
}
