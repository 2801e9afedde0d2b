import type { Comparison, Model, Outline, Result } from "@/api/types";
import { labelWith } from "@/model/plans";
import {
  exceedsWhole,
  formatList,
  formatNumber,
  formatPercent,
  numberAtMost,
  shareAtLeast,
  shareAtMost,
} from "@/ui/format";

/** "A, B, C and 9 more". */
export function namesInBrief(names: string[], most = 4): string {
  return formatList(names, most);
}

type Price = Pick<Comparison, "value_lost" | "value_lost_share" | "value_lost_proven">;

/** What a change does to the value that the best portfolio can guarantee. */
export function priceInWords(price: Price): string | null {
  const { value_lost: lost, value_lost_share: share, value_lost_proven: proven } = price;
  if (lost === null) return null;
  const hedge = proven ? "" : " (estimate)";
  if (Math.abs(lost) < 1e-9) return `No guaranteed value is lost${hedge}.`;
  // Nothing falls by more than all of it, so a fall to below zero is given as an amount only.
  const part =
    share === null || exceedsWhole(share) ? "" : `, or ${formatPercent(Math.abs(share), 1)}`;
  const verb = lost > 0 ? "falls" : "rises";
  return `The guaranteed value ${verb} by ${formatNumber(Math.abs(lost))}${part}${hedge}.`;
}

/** How far each decision rule's portfolio may be from the best one. Empty when both are proven. */
export function gapsInWords(result: Pick<Result, "maximin" | "minimax_regret">): string[] {
  const { maximin, minimax_regret: regret } = result;
  const value = formatNumber(maximin.value);
  const share = regret.share ?? null;
  const loss = share === null ? numberAtMost(regret.regret) : shareAtMost(share, "its value");
  const least = 1 - regret.gap / regret.regret;
  const floor = share !== null && least > 0 ? `, but not under ${shareAtLeast(share * least)}` : "";
  return [
    maximin.gap > 0 &&
      `Maximin guarantees ${value}; the best may be up to ${formatNumber(maximin.gap)} higher.`,
    regret.gap > 0 &&
      `The recommended portfolio risks at most ${loss}; another may risk less${floor}.`,
  ].filter((sentence) => sentence !== false);
}

/** What a phase moved, with each project in one list only. */
export function sortSettlement(settlement: Outline["settled"]) {
  const { now_core, now_exterior, reopened, options = {}, reopened_options = [] } = settlement;
  const { now_chosen: nowChosen = [], now_proven: nowProven = [] } = settlement;
  const funded = new Set(now_core);
  const levels = Object.keys(options).filter((id) => !funded.has(id));
  const unsettled = new Set(reopened);
  const settled = new Set([...now_core, ...now_exterior]);
  return {
    core: now_core.filter((id) => !unsettled.has(id)),
    exterior: now_exterior.filter((id) => !unsettled.has(id)),
    turnedCore: now_core.filter((id) => unsettled.has(id)),
    turnedExterior: now_exterior.filter((id) => unsettled.has(id)),
    reopened: reopened.filter((id) => !settled.has(id)),
    levels,
    reopenedLevels: reopened_options,
    nowChosen,
    nowProven,
    anyMoved: settled.size + unsettled.size + levels.length + reopened_options.length > 0,
  };
}

/** Names a project, with its option if that is newly settled: "Cyber (Gold)". */
export function settledLabeller(model: Model, { options = {} }: Outline["settled"]) {
  const settled = new Map(Object.entries(options));
  const labels = new Map(
    model.projects.map((each) => [each.id, labelWith(each, settled.get(each.id))]),
  );
  return (id: string) => labels.get(id) ?? id;
}
