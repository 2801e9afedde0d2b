import type { ReactNode } from "react";
import { ApiError } from "@/api/problems";
import type { Failure, PhaseSummary } from "@/api/types";
import { Button } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import styles from "./phases.module.css";
import { type Withdrawal, withdrawalOf } from "./withdrawals";

interface FailureNoticeProps {
  error: Error | Failure;
  /** Whose statements and rules may be withdrawn. */
  phase: PhaseSummary;
  /** Those already on their way out. */
  withdrawn?: Withdrawal[];
  onWithdraw?: (withdrawal: Withdrawal) => void;
  actions?: ReactNode;
}

/** Why something cannot be done. A conflict lists its parts, and offers to drop any one. */
export function FailureNotice({
  error,
  phase,
  withdrawn = [],
  onWithdraw,
  actions,
}: FailureNoticeProps) {
  const failure = error instanceof ApiError ? error.failure : error;
  if (failure instanceof Error || failure.culprits.length === 0) {
    return (
      <Notice tone="error" actions={actions}>
        {failure instanceof Error ? failure.message : causesOf(failure)}
      </Notice>
    );
  }
  return (
    <Notice tone="error" title={failure.headline} actions={actions}>
      <ul className={styles.culprits}>
        {failure.culprits.map((culprit) => {
          const withdrawal = withdrawalOf(phase, culprit);
          const offered = withdrawal && !withdrawn.some(({ id }) => id === withdrawal.id);
          return (
            <li key={culprit.field}>
              <span>{culprit.text}</span>
              {offered && onWithdraw && (
                <Button
                  small
                  aria-label={`Withdraw “${culprit.text}”`}
                  onClick={() => onWithdraw(withdrawal)}
                >
                  Withdraw
                </Button>
              )}
            </li>
          );
        })}
      </ul>
      {failure.shortfall && <p>{failure.shortfall}</p>}
    </Notice>
  );
}

/** The form in front of the reader says where, so only the causes are left to tell. */
function causesOf({ errors, detail }: Failure): string {
  const causes = errors.map(({ cause }) => cause).join("; ");
  return causes ? causes.charAt(0).toUpperCase() + causes.slice(1) : detail;
}
