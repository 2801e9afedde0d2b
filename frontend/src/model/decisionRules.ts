import type { Schemas } from "@/api/types";

export type DecisionRule = Schemas["Choice"]["rule"];

export const DECISION_RULES: readonly DecisionRule[] = ["minimax_regret", "maximin"];

export const RULE_NAMES: Record<DecisionRule, string> = {
  maximin: "maximin",
  minimax_regret: "minimax regret",
};

/** The projects that only `from` holds, and those that only `to` holds. */
export function exchange(from: readonly string[], to: readonly string[]) {
  const [before, after] = [new Set(from), new Set(to)];
  return {
    leaving: from.filter((id) => !after.has(id)),
    entering: to.filter((id) => !before.has(id)),
  };
}
