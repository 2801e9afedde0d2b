import { useState } from "react";
import type { PhaseSummary, Sentence } from "@/api/types";
import { useWithdraw, type Withdrawal } from "@/features/phases/withdrawals";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Hint } from "@/ui/layout";
import styles from "./workshop.module.css";

const SHOWN_AT_FIRST = 5;

/** Everything that stands in a phase, and the way to withdraw it. */
export function StatementsCard({ phase }: { phase: PhaseSummary }) {
  const withdraw = useWithdraw(phase);
  const [whole, setWhole] = useState(false);
  // One more line takes no more room than the link that would hide it.
  const latest = (sentences: Sentence[]) =>
    whole || sentences.length <= SHOWN_AT_FIRST + 1 ? sentences : sentences.slice(-SHOWN_AT_FIRST);
  const [statements, rules] = [latest(phase.statements), latest(phase.rules)];
  const hidden = phase.statements.length + phase.rules.length - statements.length - rules.length;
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
      {hidden > 0 && (
        <Hint>
          <Button variant="link" onClick={() => setWhole(true)}>
            Show {formatCount(hidden, "earlier one")}
          </Button>
        </Hint>
      )}
      <ul className={styles.statements}>
        {phase.statements.length === 0 && (
          <li>
            <Hint>Nothing is said about the weights, so any weights are allowed.</Hint>
          </li>
        )}
        {rows(statements, "remove_weight")}
        {rows(rules, "remove_rule")}
        {rows(phase.budgets)}
      </ul>
    </Card>
  );
}
