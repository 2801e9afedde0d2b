import type { Schemas } from "@/api/types";
import { formatCount, formatList, formatNumber, formatPercent } from "@/ui/format";
import type { Comparison } from "./queries";

type Loss = Schemas["Loss"];

const MOST_NAMED = 6;
const LEAST_SHOWN = 0.001;

/** "3.2 %". A loss that is not proven is a ceiling, is marked so, and is never rounded down. */
export function lossFigure({ at_least: least, at_most: most }: Loss, value: number): string {
  const mark = least < most ? "≤\u00a0" : "";
  if (value <= 0) return mark + formatNumber(most);
  const share = most / value;
  if (share > 0 && share < LEAST_SHOWN) return `<${formatPercent(LEAST_SHOWN, 1)}`;
  return mark + formatPercent(mark ? Math.ceil(share / LEAST_SHOWN) * LEAST_SHOWN : share, 1);
}

export function proposalName({ proposal }: Comparison): string {
  return proposal === "decision" ? "the decision" : "the proposed portfolio";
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
  const figure = (loss: Loss) => lossFigure(loss, value).replace("≤\u00a0", "");
  const whole = value > 0 ? " of the value" : "";
  const compromise = gap > 0 ? "the best compromise found" : "the compromise";
  const nobody = `no view that counts loses more than ${figure(least)}`;
  if (!proposed) return `Under ${compromise}, ${nobody}${whole}.`;
  const name = proposalName(comparison);
  if (comparison.proposal_fits === false) {
    return `Under ${compromise}, ${nobody}${whole}. The decision breaks a budget or a rule, so its losses are no fair comparison.`;
  }
  if (proposed.at_most === least.at_most) {
    return `Under ${name}, ${nobody}${whole}. ${gap > 0 ? "None was found that" : "No portfolio"} does better.`;
  }
  const can = proposed.at_least < proposed.at_most ? "may" : "can";
  return `Under ${name}, one view ${can} lose up to ${figure(proposed)}${whole}. Under ${compromise}, none loses more than ${figure(least)}.`;
}

/** What is not proven, in sentences. */
export function doubtsInWords(comparison: Comparison): string[] {
  const { gap, value, views, under_compromise: least, under_proposal: proposed } = comparison;
  const [floor, chosen] = [least.at_most - gap, comparison.chosen_count ?? 0];
  const floorFigure =
    value > 0
      ? formatPercent(Math.floor(floor / value / LEAST_SHOWN) * LEAST_SHOWN, 1)
      : formatNumber(floor);
  const losses = views.flatMap((view) => [view.under_compromise, view.under_proposal]);
  const bounded = [least, proposed, ...losses].some((one) => one && one.at_least < one.at_most);
  return [
    gap > 0 &&
      `The compromise is an estimate. No portfolio can bring the largest loss below ${floorFigure}.`,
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
