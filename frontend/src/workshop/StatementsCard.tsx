import type { PhaseSummary, Sentence } from "@/api/types";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint } from "@/ui/layout";
import { useWithdraw } from "./useWithdraw";
import type { Withdrawal } from "./withdrawals";
import styles from "./workshop.module.css";

/** Everything that stands in a phase, and the way to withdraw it. */
export function StatementsCard({ phase }: { phase: PhaseSummary }) {
  const withdraw = useWithdraw(phase);
  const rows = (sentences: Sentence[], kind?: Withdrawal["kind"]) =>
    sentences.map(({ id, text }) => (
      <li key={id}>
        <span>{text}</span>
        {kind && withdraw && (
          <Button
            small
            variant="quiet"
            aria-label={`Withdraw “${text}”`}
            onClick={() => withdraw({ kind, id })}
          >
            Withdraw
          </Button>
        )}
      </li>
    ));
  return (
    <Card title="Statements and rules">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
      <ul className={styles.statements} tabIndex={0}>
        {phase.statements.length === 0 && (
          <li>
            <Hint>Nothing is said about the weights, so any weights are allowed.</Hint>
          </li>
        )}
        {rows(phase.statements, "remove_weight")}
        {rows(phase.rules, "remove_rule")}
        {rows(phase.budgets)}
      </ul>
    </Card>
  );
}
