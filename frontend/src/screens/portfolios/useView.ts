import { useSearchParams } from "react-router";
import type { SolvedPhase } from "@/api/types";
import { labelOf } from "@/model/labels";
import { measuresOf } from "@/model/measures";
import type { Sort } from "@/ui/Table";
import { asShown, type Filter, readFilters, toQuery } from "./filters";

export type Side = "A" | "B";
export const SIDES: readonly Side[] = ["A", "B"];

export type View = ReturnType<typeof useView>;

/** The filters, order, page and picks, all kept in the address. */
export function useView({ number, model, result }: SolvedPhase) {
  const [search, setSearch] = useSearchParams();
  const measures = measuresOf(model, result.exact);
  const projects = new Map(model.projects.map((project) => [project.id, labelOf(project)]));

  function update(settings: Record<string, string[]>) {
    const next = new URLSearchParams(window.location.search);
    for (const [name, values] of Object.entries(settings)) {
      next.delete(name);
      for (const value of values) next.append(name, value);
    }
    setSearch(next, { replace: true, preventScrollReset: true });
  }

  /** A pick names its phase, as in `A=3-17`: another phase numbers its portfolios afresh. */
  function picked(side: Side): number | undefined {
    const [, phase, place] = /^(\d+)-(\d+)$/.exec(search.get(side) ?? "") ?? [];
    const index = Number(place) - 1;
    const listed = Number(phase) === number && index >= 0 && index < result.portfolio_count;
    return listed ? index : undefined;
  }

  const asked = search.get("sort") ?? "";
  const sorted = measures.find(({ value }) => value === asked.replace(/^-/, ""));
  const filters = readFilters(search, { measures, projects });
  const page = Number(search.get("page"));
  return {
    measures,
    filters,
    /** The filters as the API takes them. */
    matching: toQuery(asShown(filters, measures)),
    setFilters: (next: Filter[]) => update({ ...toQuery(next), page: [] }),
    sort: { key: sorted?.value ?? "regret", descending: Boolean(sorted) && asked.startsWith("-") },
    setSort: (sort: Sort) => update({ sort: [sortParameter(sort)], page: [] }),
    page: Number.isInteger(page) && page > 1 && page <= result.portfolio_count ? page : 1,
    setPage: (next: number) => update({ page: [String(next)] }),
    picked,
    pick: (side: Side, index: number) => update({ [side]: [`${number}-${index + 1}`] }),
  };
}

export function sortParameter({ key, descending }: Sort): string {
  return descending ? `-${key}` : key;
}
