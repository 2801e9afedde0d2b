import { useState } from "react";
import type { Change, PhaseSummary, Sentence } from "@/api/types";
import { NO_OFFICIAL_WEIGHTS, type Withdrawal } from "@/features/phases/withdrawals";
import { useApply, useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Hint } from "@/ui/layout";
import styles from "./workshop.module.css";

const SHOWN_AT_FIRST = 5;

/** Everything that stands in a phase, and the way to withdraw it. */
export function StatementsCard({ phase }: { phase: PhaseSummary }) {
  const { signed_off: locked } = useOpenSession();
  const { apply } = useApply(phase.number);
  const { official } = phase;
  const said = phase.statements.filter(({ id }) => !official?.statements.includes(id));
  const [whole, setWhole] = useState(false);
  // One more line takes no more room than the link that would hide it.
  const latest = (sentences: Sentence[]) =>
    whole || sentences.length <= SHOWN_AT_FIRST + 1 ? sentences : sentences.slice(-SHOWN_AT_FIRST);
  const [statements, rules] = [latest(said), latest(phase.rules)];
  const hidden = said.length + phase.rules.length - statements.length - rules.length;
  const row = ({ id, text }: Sentence, withdrawal?: Change) => (
    <li key={id}>
      <span>{text}</span>
      {withdrawal && !locked && (
        <Button
          small
          variant="quiet"
          aria-label={`Withdraw “${text}”`}
          onClick={() => apply(withdrawal)}
        >
          Withdraw
        </Button>
      )}
    </li>
  );
  const rows = (sentences: Sentence[], kind?: Withdrawal["kind"]) =>
    sentences.map((sentence) => row(sentence, kind && { kind, id: sentence.id }));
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
        {official && row({ id: "official", text: official.text }, NO_OFFICIAL_WEIGHTS)}
        {rows(statements, "remove_weight")}
        {rows(rules, "remove_rule")}
        {rows(phase.budgets)}
      </ul>
    </Card>
  );
}
