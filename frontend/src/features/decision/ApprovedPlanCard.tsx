import { useState } from "react";
import type { Schemas } from "@/api/types";
import { type DecisionRule, RULE_ADJECTIVES } from "@/model/decisionRules";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatNumber, formatTime } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { LoadingOrError } from "@/ui/states";
import styles from "./programme.module.css";
import { useReplanning } from "./queries";

type Departure = Schemas["Departure"];

const SHOWN_AT_FIRST = 4;

const KINDS: Record<Departure["kind"], string> = {
  dropped: "Dropped",
  added: "Added",
  other_option: "Other option",
  moved: "Moved",
};

interface ApprovedPlanCardProps {
  phase: number;
  /** The portfolios to compare. Those that the phase does not have yet are left out. */
  of: readonly (DecisionRule | "decision")[];
  /** Starts are those of one schedule that fits, so a move may be needless. */
  looseStarts?: boolean;
}

/** What changes against the approved plan, in a session that has one. */
export function ApprovedPlanCard({ phase, of, looseStarts }: ApprovedPlanCardProps) {
  const session = useOpenSession();
  const { data, error, refetch } = useReplanning(session, phase);
  if (!session.has_approved_plan) return null;
  const compared = of.flatMap((key) => (data?.[key] ? [{ key, changes: data[key] }] : []));
  const moves = compared.some(({ changes }) => changes.some(({ kind }) => kind === "moved"));
  return (
    <Card title="Against the approved plan">
      {data ? (
        <Hint>
          “{data.approved.session_name}”, signed off by {data.approved.author} on{" "}
          {formatTime(data.approved.at)}.
          {compared.length === 0 && ` Phase ${phase} has no result to compare with it yet.`}
        </Hint>
      ) : (
        <LoadingOrError {...{ error, refetch }} />
      )}
      {compared.map(({ key, changes }, place) => {
        const repeated = JSON.stringify(changes) === JSON.stringify(compared[place - 1]?.changes);
        const title = key === "decision" ? "The decision" : `The ${RULE_ADJECTIVES[key]} portfolio`;
        return (
          <section key={key} aria-label={`${title}, against the approved plan`}>
            <h3 className={styles.subheading}>{title}</h3>
            {changes.length > 0 && !repeated ? (
              <Departures changes={changes} />
            ) : (
              <Hint>{changes.length > 0 ? "The same changes." : "No change."}</Hint>
            )}
          </section>
        );
      })}
      {moves && looseStarts && (
        <Hint>With no loss for delay, a move may be needless: another schedule may fit too.</Hint>
      )}
    </Card>
  );
}

function Departures({ changes }: { changes: Departure[] }) {
  const [whole, setWhole] = useState(false);
  return (
    <dl className={styles.departures}>
      {Object.entries(KINDS).map(([kind, heading]) => {
        const own = changes.filter((change) => change.kind === kind);
        const shown =
          whole || own.length <= SHOWN_AT_FIRST + 1 ? own : own.slice(0, SHOWN_AT_FIRST);
        return (
          own.length > 0 && (
            <div key={kind}>
              <dt>
                {heading} <small>{formatNumber(own.length)}</small>
              </dt>
              {shown.map(({ project, text }) => (
                <dd key={project}>{text}</dd>
              ))}
              {shown.length < own.length && (
                <dd>
                  <Button variant="link" onClick={() => setWhole(true)}>
                    and {formatNumber(own.length - shown.length)} more
                  </Button>
                </dd>
              )}
            </div>
          )
        );
      })}
    </dl>
  );
}
