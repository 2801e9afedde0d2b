import type { Change, ConflictPart, PhaseSummary } from "@/api/types";
import { useApply, useOpenSession } from "@/shell/openSession";

export type Withdrawal = Extract<Change, { kind: "remove_weight" | "remove_rule" }>;

export type OnWithdraw = (...withdrawals: Withdrawal[]) => void;

type Said = Pick<PhaseSummary, "statements" | "rules">;

/** The words of what would be withdrawn, if it stands in this phase. */
export function withdrawalText(phase: Said, { kind, id }: Withdrawal): string | undefined {
  const standing = kind === "remove_weight" ? phase.statements : phase.rules;
  return standing.find((sentence) => sentence.id === id)?.text;
}

/** How to drop one part of a conflict. Null for a budget, and for what is only proposed. */
export function withdrawalOf(phase: Said, { field, id, text }: ConflictPart): Withdrawal | null {
  if (id === null || field.includes("resources")) return null;
  const kind = field.includes("rule") ? "remove_rule" : "remove_weight";
  return withdrawalText(phase, { kind, id }) === text ? { kind, id } : null;
}

/** Withdraws statements or rules. Undefined once the decision is signed off. */
export function useWithdraw(from: PhaseSummary): OnWithdraw | undefined {
  const { apply } = useApply(from.number);
  return useOpenSession().signed_off ? undefined : apply;
}
