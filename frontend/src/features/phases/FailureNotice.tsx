import type { ReactNode } from "react";
import { ApiError } from "@/api/problems";
import type { ConflictPart, Failure, PhaseSummary } from "@/api/types";
import { Button } from "@/ui/Button";
import { capitalise } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "./phases.module.css";
import { type OnWithdraw, takesOfficialWeights, withdrawalOf } from "./withdrawals";

interface FailureNoticeProps {
  error: Error | Failure;
  /** Whose statements and rules may be withdrawn. */
  phase: PhaseSummary;
  onWithdraw?: OnWithdraw;
  actions?: ReactNode;
}

/** Why something cannot be done. A conflict lists its parts, and offers the way out. */
export function FailureNotice({ error, phase, onWithdraw, actions }: FailureNoticeProps) {
  const failure = error instanceof ApiError ? error.failure : error;
  if (failure instanceof Error || failure.culprits.length === 0) {
    return (
      <Notice tone="error" actions={actions}>
        {failure instanceof Error ? failure.message : causesOf(failure)}
      </Notice>
    );
  }
  const all = (failure.correction ?? []).map((part) => withdrawalOf(phase, part));
  if (all.length > 1 && all.every((each) => each !== null)) {
    // These parts need not conflict with each other, so the failure's own headline would be untrue.
    const noun = all.every(({ kind }) => kind === "remove_rule") ? "rules" : "statements";
    const withdrawAll = onWithdraw && (
      <Button small onClick={() => onWithdraw(...all)}>
        Withdraw {all.length === 2 ? "both" : `all ${all.length}`}
      </Button>
    );
    return (
      <Notice
        tone="error"
        title={`${all.length} ${noun} stand in the way`}
        actions={
          (withdrawAll || actions) && (
            <>
              {withdrawAll}
              {actions}
            </>
          )
        }
      >
        <p>The rest can hold once all of these go:</p>
        <Culprits culprits={failure.correction ?? []} phase={phase} />
        {noun === "rules" && failure.shortfall && <p>{failure.shortfall}</p>}
      </Notice>
    );
  }
  return (
    <Notice tone="error" title={failure.headline} actions={actions}>
      <Culprits culprits={failure.culprits} {...{ phase, onWithdraw }} />
      {failure.shortfall && <p>{failure.shortfall}</p>}
    </Notice>
  );
}

interface CulpritsProps extends Pick<FailureNoticeProps, "phase" | "onWithdraw"> {
  culprits: ConflictPart[];
}

/** With a button to withdraw each that stands in the phase. */
export function Culprits({ culprits, phase, onWithdraw }: CulpritsProps) {
  return (
    <ul className={styles.culprits}>
      {culprits.map((culprit) => {
        const withdrawal = withdrawalOf(phase, culprit);
        return (
          <li key={culprit.field}>
            <div>
              {culprit.text}
              {withdrawal && takesOfficialWeights(phase, withdrawal) && (
                <Hint>The official weights are withdrawn as a whole.</Hint>
              )}
            </div>
            {withdrawal && onWithdraw && (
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
  );
}

/**
 * Only the causes, without their fields, since the notice stands in the form that they are
 * about.
 */
function causesOf({ errors, detail }: Failure): string {
  const causes = errors.map(({ cause }) => cause).join("; ");
  return causes ? capitalise(causes) : detail;
}
