import type { Outline, PhaseSummary } from "@/api/types";
import { isSearching } from "@/model/phases";
import {
  capitalise,
  countOrNone,
  exceedsWhole,
  formatCount,
  formatNumber,
  shareAtMost,
} from "@/ui/format";
import { TOO_EARLY } from "@/ui/status";

type Answered = Pick<
  Outline,
  | "exact"
  | "portfolio_count"
  | "sizes"
  | "regret_share"
  | "decidable"
  | "too_early"
  | "chosen_count"
>;

export interface Answer {
  headline: string;
  detail: string;
}

/**
 * A result in a sentence, in the room's words. `margin` is that of the official weights, if nothing
 * else is said about weights. The regret is an upper bound on an estimate too.
 */
export function answerOf(outline: Answered, margin?: number): Answer {
  const { exact, decidable, regret_share: share, sizes } = outline;
  const portfolios = formatCount(outline.portfolio_count, "portfolio");
  if (outline.too_early) {
    const detail = `The search has found ${portfolios}, and has yet to look for those that would change the answer most.`;
    return { headline: TOO_EARLY, detail };
  }
  const basis = exact ? `Exact, from ${portfolios}.` : `An estimate, from ${portfolios}.`;
  const chosen = outline.chosen_count;
  const given = chosen
    ? `, given the room’s choice on ${formatCount(chosen, "project")}. What that choice may lose comes on top`
    : "";
  const scope = scopeOf(margin) + given;
  if (decidable && !share) {
    const reason =
      exact && outline.portfolio_count === 1
        ? "one portfolio is left"
        : "nothing can beat the recommended portfolio";
    return { headline: `You can decide now: ${reason}`, detail: `That holds ${scope}. ${basis}` };
  }
  const open =
    exact && sizes.borderline === 0
      ? "Only levels or starts are left to discuss"
      : `${capitalise(countOrNone(sizes.borderline, "project"))} to discuss${exact ? "" : " so far"}`;
  if (share === null) return { headline: open, detail: basis };
  if (exceedsWhole(share)) {
    return {
      headline: `${open}: much may still be at stake`,
      detail: `The recommended portfolio falls behind the best one by at most ${shareAtMost(share, "its own value")}, ${scope}. ${basis}`,
    };
  }
  const stake = `at most ${shareAtMost(share, "the value")} is ${chosen ? "still " : ""}at stake`;
  return {
    headline: `${decidable ? "You can decide now" : open}: ${stake}`,
    detail: `The recommended portfolio can lose no more, ${scope}. ${basis}`,
  };
}

/** A phase's headline, or what stands in its place until there is one. */
export function stakeInWords(phase: Pick<PhaseSummary, "outline" | "state">): string {
  if (phase.outline?.too_early) return `${TOO_EARLY} what is at stake`;
  if (phase.outline) return answerOf(phase.outline).headline;
  return isSearching(phase) ? "Working out what is still at stake…" : "This phase has no result";
}

function scopeOf(margin: number | undefined): string {
  if (margin === undefined) return "for any weights and scores still allowed";
  if (margin === 0) return "at the official weights";
  return `for any weights within ±${formatNumber(margin)}\u00a0% of the official ones`;
}
