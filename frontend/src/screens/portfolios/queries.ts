import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import type { SolvedPhase } from "@/api/types";
import type { Portfolio } from "@/model/measures";
import { useOpenSession } from "@/shell/openSession";
import { type Side, sortParameter, type View } from "./useView";

export const PAGE_SIZE = 10;
const PLOTTED = 1_000;
const PORTFOLIOS = "/api/v1/sessions/{session}/phases/{number}/portfolios";

/** A set changes only with its phase's result, so nothing else makes it stale. */
function useSet({ number, result_revision: revision }: SolvedPhase) {
  const path = { session: useOpenSession().id, number };
  const options = (...key: unknown[]) => ({
    queryKey: ["portfolios", path, revision, ...key],
    staleTime: Number.POSITIVE_INFINITY,
    placeholderData: keepPreviousData,
  });
  return { path, options };
}

export function usePortfolioPage(phase: SolvedPhase, { matching, sort, page }: View) {
  const { path, options } = useSet(phase);
  const paging = { sort: sortParameter(sort), offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const query = { ...matching, ...paging };
  return useQuery({
    ...options("page", query),
    queryFn: () => unwrap(api.GET(PORTFOLIOS, { params: { path, query } })),
  });
}

export function useSample(phase: SolvedPhase, { matching }: View) {
  const { path, options } = useSet(phase);
  const query = { ...matching, limit: PLOTTED };
  return useQuery({
    ...options("sample", query),
    queryFn: () => unwrap(api.GET(`${PORTFOLIOS}/sample`, { params: { path, query } })),
  });
}

export type Pair = Record<Side, Portfolio | undefined>;

/** The two portfolios being compared. Until they are picked, they are the two rules'. */
export function usePair(phase: SolvedPhase, view: View) {
  const { path, options } = useSet(phase);
  const leaders = useQuery({
    ...options("leaders"),
    queryFn: async () => {
      const query = { limit: 3 };
      const { points } = await unwrap(api.GET(`${PORTFOLIOS}/sample`, { params: { path, query } }));
      // The minimax regret portfolio comes first, then the maximin one, then any other.
      const place = ({ recommended_by: rules }: (typeof points)[number]) =>
        rules.includes("minimax_regret") ? 2 : rules.length;
      return points.toSorted((one, other) => place(other) - place(one)).map(({ index }) => index);
    },
  });
  const defaults = leaders.isPlaceholderData ? undefined : leaders.data;
  const first = usePortfolio(phase, view.picked("A") ?? defaults?.[0]);
  const second = usePortfolio(phase, view.picked("B") ?? defaults?.[1]);
  const alone = phase.result.portfolio_count === 1;
  const pair: Pair = { A: first.data, B: alone ? undefined : second.data };
  return { pair, failed: [leaders, first, second].find(({ error }) => error) };
}

function usePortfolio(phase: SolvedPhase, index: number | undefined) {
  const { path, options } = useSet(phase);
  return useQuery({
    ...options("one", index),
    queryFn:
      index === undefined
        ? skipToken
        : () => unwrap(api.GET(`${PORTFOLIOS}/{index}`, { params: { path: { ...path, index } } })),
  });
}
