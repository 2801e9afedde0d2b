import type { Schemas } from "@/api/types";
import { numberAtMost, shareAtMost } from "@/ui/format";

/** What a decision starts from: a rule's portfolio, the session's list or a round's compromise. */
export type Origin = Schemas["Choice"]["rule"];
export type DecisionRule = Exclude<Origin, "list" | "compromise">;

export const DECISION_RULES: readonly DecisionRule[] = ["minimax_regret", "maximin"];

export const RULE_NAMES: Record<Origin, string> = {
  compromise: "the compromise",
  list: "our list",
  maximin: "maximin",
  minimax_regret: "the recommended portfolio",
};

/** To stand before "portfolio", or as a mark beside one. */
export const RULE_ADJECTIVES: Record<DecisionRule, string> = {
  maximin: "maximin",
  minimax_regret: "recommended",
};

export function isRule(origin: Origin): origin is DecisionRule {
  return origin !== "list" && origin !== "compromise";
}

/** The rule's name, as a label for its portfolio. Only with no gap is that proven to be the best. */
export function ruleLabel(
  result: Record<DecisionRule, { gap: number }>,
  rule: Origin,
  name = RULE_NAMES[rule],
): string {
  return name + (isRule(rule) && result[rule].gap > 0 ? " (best found)" : "");
}

/** The method sets no limit on regret. Above this share of the value, the screen questions it. */
export const LARGE_SHARE = 0.05;

type Regret = Pick<Schemas["Assessment"], "regret" | "regret_share" | "regret_proven">;

/** Beside a portfolio that is worth nothing, any regret is large. */
export function isLarge({ regret, regret_share: share }: Regret): boolean {
  return share === null ? regret > 0 : share > LARGE_SHARE;
}

/** "3.2 % of its value". An unproven regret is a ceiling, and says so. */
export function regretInWords(regret: Regret): string {
  const share = regret.regret_share;
  const words = share === null ? numberAtMost(regret.regret) : shareAtMost(share, "its value");
  return regret.regret_proven ? words : `at most ${words}`;
}
