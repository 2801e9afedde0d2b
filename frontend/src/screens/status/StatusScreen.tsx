import { useState } from "react";
import { usePhase } from "@/api/queries";
import type { PhaseSummary } from "@/api/types";
import { ApprovedPlanCard } from "@/features/decision/ApprovedPlanCard";
import { useReplanning } from "@/features/decision/queries";
import { SignedOffNotice } from "@/features/phases/notices";
import { PhaseState } from "@/features/phases/PhaseState";
import { PlaceholderPage } from "@/features/phases/RequireResult";
import { DECISION_RULES } from "@/model/decisionRules";
import { currentPhase } from "@/model/phases";
import { hasLooseStarts } from "@/model/plans";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount, formatNumber } from "@/ui/format";
import { Select, Sentence } from "@/ui/inputs";
import { Hint, Page, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { EmptyState, LoadingOrError } from "@/ui/states";
import { useStored } from "@/ui/storage";
import { reportFailure } from "@/ui/Toasts";
import { MoneyCard } from "./MoneyCard";
import { useRemainder, useReportStatus } from "./queries";
import { AS_PLANNED, type Report, withLeft, withNow, withWork } from "./report";
import styles from "./status.module.css";
import { WorkCard } from "./WorkCard";

/** How far the approved plan has come, and what that changes in it. */
export function StatusScreen() {
  const session = useOpenSession();
  const [title, summary] = [`Status · ${session.name}`, currentPhase(session)];
  if (summary && session.has_approved_plan) return <Status {...{ title, summary }} />;
  return (
    <PlaceholderPage title={title}>
      <EmptyState title="This session has no approved plan">
        To track one, choose “Plan again from this decision” on a decision that is signed off.
      </EmptyState>
    </PlaceholderPage>
  );
}

interface Unsent {
  begunIn: number;
  report: Report;
}

function Status({ title, summary }: { title: string; summary: PhaseSummary }) {
  const session = useOpenSession();
  const { number } = summary;
  // Marking a long list takes a while, so it outlives a reload and another facilitator's phase.
  const [unsent, keep] = useStored<Unsent | null>(`status.${session.id}`, null);
  const report = unsent?.report ?? AS_PLANNED;
  const setReport = (next: Report) => keep({ begunIn: unsent?.begunIn ?? number, report: next });
  const phase = usePhase(session.id, summary);
  const replanning = useReplanning(session, number);
  const preview = useRemainder(session.id, number, report);
  const send = useReportStatus(session, summary);
  // A refused report leaves the last sound one on the screen, where it can be put right.
  const [sound, setSound] = useState(preview.data);
  if (preview.data && preview.data !== sound) setSound(preview.data);
  const asPlanned = useRemainder(session.id, number, AS_PLANNED);
  const remainder = sound ?? asPlanned.data;
  if (!phase.data || !replanning.data || !remainder) {
    const { error, refetch } = [phase, replanning].find((each) => each.error) ?? asPlanned;
    return (
      <PlaceholderPage title={title}>
        <LoadingOrError {...{ error, refetch }} />
      </PlaceholderPage>
    );
  }

  const { model } = phase.data;
  const periods = model.periods ?? [];
  const now = periods.find((each) => each === report.now) ?? periods[0] ?? "";
  const count = (state: string) => remainder.work.filter((each) => each.state === state).length;
  const edited = unsent !== null;
  const ready = edited && !preview.error && !send.isPending && !session.signed_off;
  function submit(form: HTMLFormElement | null) {
    if (form?.reportValidity()) send.mutateAsync(report).then(() => keep(null), reportFailure);
  }

  const aside = (
    <>
      <MoneyCard
        model={model}
        said={report.left}
        filledIn={remainder.left}
        onLeft={(left) => setReport(withLeft(report, left))}
      />
      {edited && !preview.error && remainder.notes.length > 0 && (
        <Card title="What follows">
          <ul className={styles.notes}>
            {remainder.notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </Card>
      )}
      {!edited && number > 1 && (
        <ApprovedPlanCard
          phase={number}
          of={["decision", ...DECISION_RULES]}
          looseStarts={hasLooseStarts(model)}
        />
      )}
    </>
  );
  return (
    <form onSubmit={(event) => event.preventDefault()}>
      <fieldset className={styles.fields} disabled={session.signed_off}>
        <Page title={title} aside={aside}>
          <SignedOffNotice />
          {unsent && unsent.begunIn !== number && !send.isPending && (
            <Notice
              tone="warning"
              title={`You began these marks in phase ${unsent.begunIn}, and the room is at phase ${number}`}
            >
              They now go on top of that phase. Check them, or discard them.
            </Notice>
          )}
          <Card label="Status">
            <Row spread>
              <Sentence>
                {periods.length > 0 && (
                  <>
                    <strong>It is now</strong>{" "}
                    <Select
                      label="The period that is now"
                      value={now}
                      options={periods.map((period) => ({ value: period, label: period }))}
                      onChange={(period) => setReport(withNow(report, period))}
                    />
                    {" · "}
                  </>
                )}
                <span role="status" aria-busy={preview.working}>
                  {formatCount(count("started"), "project is", "projects are")} under way, and{" "}
                  {formatNumber(count("finished"))} finished.
                </span>
              </Sentence>
              <Row>
                {edited && <Button onClick={() => keep(null)}>Discard</Button>}
                <Button
                  variant="primary"
                  busy={!ready}
                  onClick={(event) => submit(event.currentTarget.form)}
                >
                  Plan from here
                </Button>
              </Row>
            </Row>
            <Hint>
              Mark what has started and what it still costs. That makes one phase, in which such
              work is mandatory
              {periods.length > 0 && ", and past periods are gone with their money"}. Undo takes it
              back.
            </Hint>
            {preview.error && <Notice tone="error">{preview.error.message}</Notice>}
          </Card>
          {number > 1 && summary.state !== "done" && <PhaseState phase={summary} />}
          <WorkCard
            model={model}
            replanning={replanning.data}
            periods={periods.slice(periods.indexOf(now))}
            said={report.work}
            filledIn={remainder.work}
            onWork={(work) => setReport(withWork(report, work))}
          />
        </Page>
      </fieldset>
    </form>
  );
}
