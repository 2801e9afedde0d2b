import { type FormEvent, type ReactNode, useState } from "react";
import { useNavigate } from "react-router";
import { useStartPhase } from "@/api/phaseActions";
import { hasStatus } from "@/api/problems";
import { usePreview } from "@/api/queries";
import type { Change } from "@/api/types";
import { FailureNotice } from "@/features/phases/FailureNotice";
import { PreviewBox } from "@/features/phases/PreviewBox";
import {
  type OnWithdraw,
  type Withdrawal,
  withdrawalText,
  withdrawing,
} from "@/features/phases/withdrawals";
import { nextPhaseNumber } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { comparePath, workshopPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Hint, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "./compose.module.css";
import { useComposing } from "./context";
import { type Proposal, unlessInForce } from "./proposals";
import { Reversals } from "./Reversals";

interface ProposalFormProps {
  proposal: Proposal;
  /** The change is more often tried out than meant. */
  whatIfFirst?: boolean;
  /** The preview says what is displaced, and the value lost. */
  showsPrice?: boolean;
  /** What the form was about, such as "project", if that has been removed meanwhile. */
  gone?: string | false;
  children: ReactNode;
}

/** What every statement shares: its preview, the way out of a contradiction, and sending it. */
export function ProposalForm({ gone, ...props }: ProposalFormProps) {
  const { base, onSent } = useComposing();
  if (!gone) return <OpenForm {...props} />;
  const again = (
    <Button small onClick={onSent}>
      Start again
    </Button>
  );
  return (
    <Notice tone="warning" title={`That ${gone} is not in phase ${base.number}`} actions={again}>
      It was removed while this form was open, so nothing has been sent.
    </Notice>
  );
}

function OpenForm(props: ProposalFormProps) {
  const { proposal: proposed, whatIfFirst, showsPrice, children } = props;
  const session = useOpenSession();
  const { base, begunOn, onSent } = useComposing();
  const navigate = useNavigate();
  const start = useStartPhase(session);
  const [chosen, setChosen] = useState<Withdrawal[]>([]);

  const withdrawals = chosen.filter((withdrawal) => withdrawalText(base, withdrawal));
  // A refusal stays up until the next preview, so a second click may name the same one again.
  const withdraw: OnWithdraw = (...more) =>
    setChosen([...withdrawals.filter(({ id }) => more.every((each) => each.id !== id)), ...more]);
  const proposal = unlessInForce(proposed, base.model, withdrawals);
  const ready = "changes" in proposal ? proposal : null;
  const changes: Change[] | null = ready && [...withdrawing(base, withdrawals), ...ready.changes];
  const preview = usePreview(session.id, base, begunOn === null ? null : changes);
  const sendable = changes !== null && !hasStatus(preview.error, 422) && !start.isPending;
  const onCurrent = base.number === session.current;
  const whatIfLeads = Boolean(whatIfFirst) || !onCurrent;

  function send(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    if (!sendable) return;
    const { submitter } = event.nativeEvent as SubmitEvent;
    const whatIf = submitter?.getAttribute("name") === "what-if";
    const phase = { parent: base.number, changes, label: ready?.label, what_if: whatIf };
    start.mutateAsync(phase).then(
      ({ number }) => {
        onSent();
        if (!whatIf) return;
        const sideBySide = comparePath(session.id, base.number, number);
        navigate(onCurrent ? sideBySide : workshopPath(session.id, number));
      },
      () => undefined, // It shows below, as start.error.
    );
  }

  const submit = (name: string, primary: boolean, text: string) => (
    <Button
      key={name}
      type="submit"
      name={name}
      variant={primary ? "primary" : "quiet"}
      busy={!sendable}
    >
      {text}
    </Button>
  );
  const next = nextPhaseNumber(session);
  const buttons = [
    onCurrent && submit("phase", !whatIfLeads, `Start phase ${next}`),
    submit("what-if", whatIfLeads, "Try as a what-if"),
  ];
  // A refusal is about what was sent, so it goes once the form says something else.
  const unchanged = JSON.stringify(start.variables?.changes) === JSON.stringify(changes);
  const refusal = (unchanged && start.error) || preview.error;

  return (
    <form className={styles.form} onSubmit={send}>
      {children}
      {begunOn !== null && begunOn !== base.number && !start.isPending && (
        <Notice tone="warning" title={`This now builds on phase ${base.number}`}>
          “{base.label}”, by {base.author}. You began on phase {begunOn}.
        </Notice>
      )}
      {withdrawals.map((withdrawal) => (
        <Hint key={withdrawal.kind + withdrawal.id}>
          In place of “{withdrawalText(base, withdrawal)}”.{" "}
          <Button
            variant="link"
            onClick={() => setChosen(withdrawals.filter((each) => each !== withdrawal))}
          >
            Keep it
          </Button>
        </Hint>
      ))}
      {!refusal && !preview.data?.opposed.length && (
        <Reversals base={base} changes={changes ?? []} onWithdraw={withdraw} />
      )}
      {refusal && <FailureNotice error={refusal} phase={base} onWithdraw={withdraw} />}
      {!preview.error && (
        <PreviewBox
          {...{ base, showsPrice }}
          preview={preview}
          onWithdraw={withdraw}
          needs={"needs" in proposal ? proposal.needs : null}
        />
      )}
      <Row>{whatIfLeads ? buttons.toReversed() : buttons}</Row>
    </form>
  );
}
