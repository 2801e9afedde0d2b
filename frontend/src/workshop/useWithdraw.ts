import type { PhaseSummary } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { useApply } from "@/shell/useApply";
import type { Withdrawal } from "./withdrawals";

/** Withdraws a statement or a rule. Undefined once the decision is signed off. */
export function useWithdraw(from: PhaseSummary): ((withdrawal: Withdrawal) => void) | undefined {
  const { apply } = useApply(from.number);
  return useOpenSession().signed_off ? undefined : apply;
}
