import type { Schemas } from "@/api/types";
import {
  exceedsWhole,
  formatCount,
  formatList,
  formatNumber,
  formatPercent,
  shareAtLeast,
  shareAtMost,
} from "@/ui/format";
import type { Comparison } from "./queries";

type Loss = Schemas["Loss"];

const MOST_NAMED = 6;
const LEAST_SHOWN = 0.001;

/** "3.2 %". A loss that is not proven is a ceiling, is marked so, and is never rounded down. */
export function lossFigure(loss: Loss, value: number): string {
  const figure = lossAmount(loss, value);
  return isCeiling(loss) && !figure.startsWith("<") ? `≤\u00a0${figure}` : figure;
}

function isCeiling({ at_least, at_most }: Loss): boolean {
  return at_least < at_most;
}

/** "3.2 %", or with `whole`, "3.2 % of the value". With no value to divide by, the loss itself. */
function lossAmount(loss: Loss, value: number, whole?: string): string {
  if (value <= 0) return formatNumber(loss.at_most);
  const share = loss.at_most / value;
  if (exceedsWhole(share)) return shareAtMost(share, whole);
  const ofWhole = whole ? ` of ${whole}` : "";
  if (share > 0 && share < LEAST_SHOWN) return `<${formatPercent(LEAST_SHOWN, 1)}${ofWhole}`;
  const shown = isCeiling(loss) ? Math.ceil(share / LEAST_SHOWN) * LEAST_SHOWN : share;
  return formatPercent(shown, 1) + ofWhole;
}

/** Rounded down, so that it stays a floor. */
function floorAmount(floor: number, value: number): string {
  if (value <= 0) return formatNumber(floor);
  const share = floor / value;
  if (exceedsWhole(share)) return shareAtLeast(share, "the value");
  return formatPercent(Math.floor(share / LEAST_SHOWN) * LEAST_SHOWN, 1);
}

export function proposalName({ proposal }: Comparison): string {
  return proposal === "decision" ? "the decision" : "the recommended portfolio";
}

/** The portfolios under which losses are known, each with the field that holds a loss under it. */
export function lossRows(comparison: Comparison) {
  const rows = [
    { field: "under_proposal", name: proposalName(comparison) },
    { field: "under_compromise", name: "the compromise" },
  ] as const;
  return rows.filter(({ field }) => comparison[field]);
}

/** The answer, before the table. */
export function lossesInWords(comparison: Comparison): string {
  const { under_proposal: proposed, under_compromise: least, value, gap } = comparison;
  const inFull = (loss: Loss) => lossAmount(loss, value, "the value");
  const compromise = gap > 0 ? "the best compromise found" : "the compromise";
  const most = least.at_most > 0 ? `more than ${inFull(least)}` : "anything";
  const nobody = `no view that counts loses ${most}`;
  if (!proposed) return `Under ${compromise}, ${nobody}.`;
  const name = proposalName(comparison);
  if (comparison.proposal_fits === false) {
    return `Under ${compromise}, ${nobody}. The decision breaks a budget or a rule, so its losses are no fair comparison.`;
  }
  if (proposed.at_most === least.at_most) {
    return `Under ${name}, ${nobody}. ${gap > 0 ? "None was found that" : "No portfolio"} does better.`;
  }
  const leastLoss = exceedsWhole(least.at_most / value) ? inFull(least) : lossAmount(least, value);
  const can = isCeiling(proposed) ? "may" : "can";
  return `Under ${name}, one view ${can} lose up to ${inFull(proposed)}. Under ${compromise}, none loses ${least.at_most > 0 ? `more than ${leastLoss}` : "anything"}.`;
}

/** What is not proven, in sentences. */
export function doubtsInWords(comparison: Comparison): string[] {
  const { gap, value, views, under_compromise: least, under_proposal: proposed } = comparison;
  const [floor, chosen] = [least.at_most - gap, comparison.chosen_count ?? 0];
  const losses = views.flatMap((view) => [view.under_compromise, view.under_proposal]);
  const bounded = [least, proposed, ...losses].some((one) => one && isCeiling(one));
  return [
    gap > 0 &&
      `The compromise is an estimate. No portfolio can bring the largest loss below ${floorAmount(floor, value)}.`,
    bounded && "A loss marked ≤ is a ceiling, and may be less.",
    !comparison.funds_proven && "Some views’ own portfolios are only the best found.",
    chosen > 0 &&
      `These losses take the room’s choice on ${formatCount(chosen, "project")} as given.`,
  ].filter((each) => typeof each === "string");
}

export const OMISSIONS: Record<Schemas["LeftOut"]["reason"], string> = {
  excluded: "ruled out by the statements in force",
  too_wide: "too open to be computed",
};

export function leftOutInWords({ left_out: leftOut }: Comparison): string[] {
  return leftOut.map(({ reason, people, names }) => {
    const whose = names.length > 0 ? ` (${formatList(names, MOST_NAMED)})` : "";
    return `Not counted: ${formatCount(people, "view")} ${OMISSIONS[reason]}${whose}.`;
  });
}

export function ownerOf({ name, people }: Schemas["ComparedView"]): string {
  return name ?? formatCount(people, "person", "people");
}
