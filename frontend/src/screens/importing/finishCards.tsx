import { type ReactNode, useRef, useState } from "react";
import { useNavigate } from "react-router";
import { useSessionMutation, useStartPhase } from "@/api/phaseActions";
import type { Change, Model, Session } from "@/api/types";
import { createSession, useNewSession } from "@/features/sessions/actions";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount, formatList } from "@/ui/format";
import { Checkbox, Field, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { BudgetSentence, LimitSentences } from "./LimitSentences";
import { columnsWith, questionCount, type Review, type Sheet } from "./plan";
import { fillBlankSession, saveAfterImport } from "./queries";

interface FinishProps {
  review: Review;
  session?: Session;
  file: File;
  sheet: Sheet;
  /** The preview does not yet show the latest choice. */
  working: boolean;
  failed: boolean;
  onImported: () => void;
}

/** For a new session, or for one that is still blank. */
export function NewSessionCard(props: FinishProps) {
  const { review, session, file, onImported } = props;
  const [name, setName] = useState(file.name.replace(/\.\w+$/, ""));
  // If a later step fails, pressing again must not start a second session.
  const made = useRef<{ model: Model; session: Session }>(null);
  const start = useNewSession(async (model: Model) => {
    if (made.current?.model !== model) {
      if (session) await fillBlankSession(session, { ...model, name: session.name });
      made.current = {
        model,
        session: session ?? (await createSession({ model: { ...model, name } })),
      };
    }
    const started = made.current.session;
    await saveAfterImport(started.id, props.sheet, review);
    onImported();
    return started;
  }, "workshop");
  const fill = useSessionMutation(session?.id ?? "", start.mutateAsync);
  const { model } = review.preview;
  return (
    <FinishCard
      {...props}
      verb={session ? "Import and compute" : "Start the session"}
      outcome={start}
      onFinish={model ? () => (session ? fill : start).mutate(model as Model) : undefined}
    >
      {!session && (
        <Field label="Name of the session">
          <TextInput value={name} onChange={setName} />
        </Field>
      )}
      <LimitSentences {...review} />
      {session?.has_draft && (
        <Notice tone="warning">
          This takes the place of the session’s draft, which can be restored on Projects.
        </Notice>
      )}
    </FinishCard>
  );
}

export function UpdateCard(props: FinishProps & { session: Session }) {
  const { review, session, file, onImported } = props;
  const { preview, plan, onPlan } = review;
  const navigate = useNavigate();
  const start = useStartPhase(session);
  const subjects = columnsWith(preview, "option").length > 0 ? "projects and options" : "projects";
  const finish = () =>
    start
      .mutateAsync({ label: `Imported: ${file.name}`, changes: preview.changes as Change[] })
      .then(
        async () => {
          await saveAfterImport(session.id, props.sheet, review);
          onImported();
          navigate(sessionPath(session.id));
        },
        () => undefined, // The card shows the error.
      );
  return (
    <FinishCard
      {...props}
      verb="Make a new phase"
      outcome={start}
      onFinish={preview.changes.length > 0 ? finish : undefined}
    >
      <Checkbox value={plan.add_new ?? true} onChange={(add_new) => onPlan({ ...plan, add_new })}>
        Add {subjects} that are new in the sheet
      </Checkbox>
      <Checkbox
        value={plan.remove_missing ?? false}
        onChange={(remove_missing) => onPlan({ ...plan, remove_missing })}
      >
        Remove {subjects} that the sheet lacks
      </Checkbox>
      {columnsWith(preview, "cost").map((column) => (
        <BudgetSentence key={column.letter} {...review} column={column} />
      ))}
    </FinishCard>
  );
}

interface FinishCardProps extends FinishProps {
  verb: string;
  outcome: { isPending: boolean; error: Error | null };
  /** Absent while there is nothing that could be imported. */
  onFinish?: () => void;
  children: ReactNode;
}

function FinishCard(props: FinishCardProps) {
  const { review, verb, outcome, working, failed, onFinish, children } = props;
  const { preview } = review;
  const criteria = formatCount(columnsWith(preview, "criterion").length, "criterion", "criteria");
  const questions = questionCount(preview);
  const limit = columnsWith(preview, "cost").length > 0 ? "give a budget" : "say how many to pick";
  const steps = [
    ...(questions > 0 ? [`answer ${formatCount(questions, "question")}`] : []),
    ...(preview.troubles.some(({ kind }) => kind === "budget") ? [limit] : []),
  ];
  return (
    <Card title={`${formatCount(preview.project_count, "project")}, ${criteria}`}>
      {children}
      {outcome.error && <Notice tone="error">{outcome.error.message}</Notice>}
      <Button
        variant="primary"
        disabled={!onFinish || failed}
        busy={working || outcome.isPending}
        onClick={onFinish}
      >
        {verb}
      </Button>
      {steps.length > 0 && <Hint role="status">First {formatList(steps)}.</Hint>}
    </Card>
  );
}
