import type { Change, ConflictPart, PhaseSummary } from "@/api/types";
import { useApply, useOpenSession } from "@/shell/openSession";

export type Withdrawal = Extract<Change, { kind: "remove_weight" | "remove_rule" }>;

export type OnWithdraw = (...withdrawals: Withdrawal[]) => void;

type Said = Pick<PhaseSummary, "statements" | "official" | "rules">;

export const NO_OFFICIAL_WEIGHTS: Change = {
  kind: "set_official_weights",
  columns: [],
  percent: 0,
};

/**
 * Whether withdrawing this statement must take all the official weights with it. Withdrawn
 * alone, it would leave their differences by tag in force.
 */
export function takesOfficialWeights({ official }: Said, { kind, id }: Withdrawal): boolean {
  return kind === "remove_weight" && Boolean(official?.inseparable.includes(id));
}

export function withdrawing(phase: Said, withdrawals: Withdrawal[]): Change[] {
  if (!withdrawals.some((each) => takesOfficialWeights(phase, each))) return withdrawals;
  const others = withdrawals.filter(
    ({ kind, id }) => kind === "remove_rule" || !phase.official?.statements.includes(id),
  );
  return [NO_OFFICIAL_WEIGHTS, ...others];
}

/** The words of what would be withdrawn, if it stands in this phase. */
export function withdrawalText(phase: Said, withdrawal: Withdrawal): string | undefined {
  return takesOfficialWeights(phase, withdrawal)
    ? phase.official?.text
    : ownText(phase, withdrawal);
}

function ownText(phase: Said, { kind, id }: Withdrawal): string | undefined {
  const inForce = kind === "remove_weight" ? phase.statements : phase.rules;
  return inForce.find((sentence) => sentence.id === id)?.text;
}

/** How to drop one part of a conflict. Null for a budget, and for what is only proposed. */
export function withdrawalOf(phase: Said, { field, id, text }: ConflictPart): Withdrawal | null {
  if (id === null || field.includes("resources")) return null;
  const kind = field.includes("rule") ? "remove_rule" : "remove_weight";
  return ownText(phase, { kind, id }) === text ? { kind, id } : null;
}

/** Withdraws statements or rules. Undefined once the decision is signed off. */
export function useWithdraw(from: PhaseSummary): OnWithdraw | undefined {
  const { apply } = useApply(from.number);
  if (useOpenSession().signed_off) return undefined;
  return (...withdrawals) => apply(...withdrawing(from, withdrawals));
}
