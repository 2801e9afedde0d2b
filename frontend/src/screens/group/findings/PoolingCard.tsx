import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "@/api/client";
import { usePhase } from "@/api/queries";
import type { PhaseSummary, Schemas } from "@/api/types";
import { findingKey, useRound } from "@/features/rounds/queries";
import { emphasisedTagsOf, weighedIn } from "@/model/objectives";
import { isSearching } from "@/model/phases";
import { withinOf } from "@/model/questions";
import { useOpenSession } from "@/shell/openSession";
import { workshopPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatList } from "@/ui/format";
import { Help } from "@/ui/Help";
import { Select, Sentence } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { ErrorState, Loading } from "@/ui/states";
import styles from "./findings.module.css";
import { PoolingColumn } from "./PoolingColumn";

const AMOUNTS = [10, 20, 25, 30, 40, 50, 60, 70, 75, 80, 90].map((percent) => ({
  value: String(percent / 100),
  label: `${percent} %`,
}));

interface PoolingCardProps {
  round: Schemas["RoundSummary"];
  current: PhaseSummary;
}

/** Each way to pool a round, side by side. Once one is applied, the others wait behind a button. */
export function PoolingCard({ round, current }: PoolingCardProps) {
  const session = useOpenSession();
  const [again, setAgain] = useState<number | null>(null);
  const applied = session.phases.find(({ number }) => number === round.pooled_phase);
  const help = (
    <Help topic="Pooling">
      <p>Pooling turns the answers into one new phase. Each column previews one way to do it.</p>
      <p>
        Covering overrules nobody, so start there. A tighter pooling settles more, at the price of
        leaving some views out. The report records which you chose.
      </p>
    </Help>
  );
  const hasNoResult = applied && !applied.outline && !isSearching(applied);
  // If the pooling's own phase got no result, the poolings are previewed on its parent. On that
  // phase itself, the same pooling would seem to narrow nothing.
  const before = hasNoResult && applied.number === current.number ? applied.parent : null;
  const base = session.phases.find(({ number }) => number === before) ?? current;
  const comparing = !applied || hasNoResult || again === applied.number;
  return (
    <Card title="Pool the answers" actions={help}>
      {hasNoResult && <NoResult phase={applied} />}
      {applied && !hasNoResult && (
        <Row spread>
          <p>
            <b>Applied as phase {applied.number}:</b> {applied.label}
          </p>
          <Row>
            {!comparing && !session.signed_off && (
              <Button onClick={() => setAgain(applied.number)}>Pool another way</Button>
            )}
            <ButtonLink to={workshopPath(session.id)}>See the Workshop</ButtonLink>
          </Row>
        </Row>
      )}
      {comparing && <Columns round={round} current={base} />}
    </Card>
  );
}

function NoResult({ phase }: { phase: PhaseSummary }) {
  const ending = phase.state === "failed" ? "has no result" : "was cancelled";
  return (
    <Notice tone="warning" title={`Phase ${phase.number}, which pooled this round, ${ending}`}>
      {phase.failure?.detail} Until a pooling has a result, the phones show the cover of all views.
    </Notice>
  );
}

function Columns({ round, current }: PoolingCardProps) {
  const session = useOpenSession().id;
  const [amount, setAmount] = useState("0.5");
  const [wanted, setWanted] = useState<string>();
  const asked = useRound({ session, round });
  const query = { amount: Number(amount), parent: current.number };
  const params = { path: { session, round: round.id }, query };
  const poolings = useQuery({
    queryKey: [...findingKey({ session, round }, "poolings"), query],
    queryFn: () =>
      unwrap(api.GET("/api/v1/sessions/{session}/rounds/{round}/poolings", { params })),
    placeholderData: keepPreviousData,
  });
  const phase = usePhase(session, current);
  const [{ data }, base, question] = [poolings, phase.data, asked.data?.question];
  const failed = [poolings, phase, asked].find(({ error }) => error);
  if (failed?.error) return <ErrorState error={failed.error} onRetry={failed.refetch} />;
  if (!data || !base || !question) return <Loading>Pooling the answers…</Loading>;

  const failures = new Set(data.options.map(({ failure }) => failure?.detail));
  const [shared] = failures;
  if (failures.size === 1 && shared) return <Notice tone="error">{shared}</Notice>;
  const tightening = (
    <Sentence>
      Every view moves{" "}
      <Select label="Amount of tightening" value={amount} options={AMOUNTS} onChange={setAmount} />{" "}
      of the way to the group’s centre.
    </Sentence>
  );
  const official = base.official_weights;
  const ranges = data.options.flatMap(({ effect }) => effect?.weights ?? []);
  const pooled = weighedIn(base.model).filter(({ id }) =>
    ranges.some(({ criterion }) => criterion === id),
  );
  const tags = formatList(emphasisedTagsOf(pooled));
  const values = tags ? (official?.columns.flatMap(({ value }) => value ?? []) ?? []) : [];
  const tagValue = values.find((value) => value === wanted) ?? values[0];
  const within = withinOf(question);
  return (
    <>
      {question.adds_as && (
        <Hint>
          These answers add to what earlier rounds said.
          {question.pair && " The figures are shares of the two together."}
        </Hint>
      )}
      {within && <Hint>The figures are shares of {within}. Other weights stay as they are.</Hint>}
      {tagValue === undefined ? (
        tags && <Hint>The figures are before differences by {tags}, which stay.</Hint>
      ) : (
        <Sentence>
          Show the weights for {tags}{" "}
          <Select
            label={`Weights for ${tags}`}
            value={tagValue}
            options={values.map((value) => ({ value, label: value }))}
            onChange={setWanted}
          />{" "}
          (all move together, in proportion)
        </Sentence>
      )}
      <div className={styles.poolings}>
        {data.options.map((option) => (
          <PoolingColumn
            key={option.change.pooling}
            {...{ round, base, option, tagValue }}
            stale={poolings.isPlaceholderData}
            setting={option.change.pooling === "centre" && tightening}
          />
        ))}
      </div>
    </>
  );
}
