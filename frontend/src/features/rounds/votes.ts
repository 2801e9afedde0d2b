import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import type { Schemas } from "@/api/types";
import { sum } from "@/ui/collections";
import { formatNumber, formatPercent, formatRounded, joinAmounts } from "@/ui/format";
import { requestFor, type Source } from "./queries";

export type Motion = Schemas["Motion"];

/** The case for a vote's project. While `current` changes, the last one stays as a placeholder. */
export function useMotion(source: Source, current: number | null) {
  const path = "/api/v1/sessions/{session}/rounds/{round}/motion";
  return useQuery({
    queryKey: ["motion", source.session, source.round.id, current],
    queryFn: () => unwrap(api.GET(path, requestFor(source))),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}

/** The way that has more votes than any other. Abstentions do not count, and a tie gives none. */
export function leaderOf(tally: Schemas["VoteCount"][]) {
  const [first, second] = tally
    .filter(({ choice }) => choice !== "abstain")
    .sort((one, other) => other.votes - one.votes);
  return first && first.votes > (second?.votes ?? 0) ? first : undefined;
}

/** Drop has the most votes only because those who would fund are split among the options. */
export function splitInWords(tally: Schemas["VoteCount"][]): string | undefined {
  const leader = leaderOf(tally);
  const funding = sum(tally.filter(({ choice }) => choice === "fund").map(({ votes }) => votes));
  if (leader?.choice !== "drop" || funding < leader.votes) return undefined;
  return `Drop leads with ${formatNumber(leader.votes)}, but ${formatNumber(funding)} voted to fund one option or another.`;
}

/** "Fund 5 · Drop 2 · Abstain 1". */
export function tallyInWords(tally: Schemas["VoteCount"][]): string {
  const counts = tally.filter(({ votes }) => votes > 0);
  return counts.map(({ label, votes }) => `${label} ${formatNumber(votes)}`).join(" · ");
}

/** "Drop", "Fund" or "Fund (Gold)". */
export function outcomeInWords({ outcome, option, tally }: Schemas["VoteRecord"]): string {
  if (option === null) return outcome === "fund" ? "Fund" : "Drop";
  return `Fund (${tally.find((each) => each.option === option)?.label ?? option})`;
}

/** "€1.2 M of €3 M left to commit", after the outcome if one is recorded. */
export function moneyInWords({ money, outcomes, outcome }: Motion): string {
  const recorded = outcomes.find(
    (each) => each.outcome === outcome?.outcome && each.option === outcome.option,
  );
  const parts = (recorded?.money ?? money).map(({ name, unit, budget, left }) => {
    const amounts = joinAmounts(
      formatRounded(left, unit),
      " of ",
      formatRounded(budget, unit),
      unit,
    );
    return money.length > 1 ? `${name} ${amounts}` : amounts;
  });
  return parts.length > 0 ? `${parts.join(" · ")} left to commit` : "";
}

/** "Better value than 63 % of projects". Where ties keep that from being most, the other side too. */
export function meritInWords(merit: Schemas["Merit"], priced: boolean): string {
  const { ahead_of: ahead, behind, others } = merit;
  const [count, opposite] = [Math.max(ahead, behind), Math.min(ahead, behind)];
  const [side, otherSide] = ahead > behind ? ["Better", "worse"] : ["Worse", "better"];
  const lead = `${side}${priced ? " value" : ""} than`;
  if (count === others) return `${lead} any other project`;
  const standing = `${lead} ${shareAmong(count, others)} of projects`;
  if (2 * count > others) return standing;
  return `${standing}, ${otherSide} than ${opposite > 0 ? shareAmong(opposite, others) : "none"}`;
}

/** Rounded down, so that it never claims more than is so. */
function shareAmong(count: number, others: number): string {
  const percent = Math.floor((100 * count) / others);
  return percent > 0 ? formatPercent(percent / 100) : `<${formatPercent(0.01)}`;
}
