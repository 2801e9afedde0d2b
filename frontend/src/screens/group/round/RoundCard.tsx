import { type ReactNode, useState } from "react";
import { api, unwrap } from "@/api/client";
import { useSessionMutation } from "@/api/phaseActions";
import type { Schemas } from "@/api/types";
import { LiveCount } from "@/features/rounds/LiveCount";

import { roundInBrief } from "@/features/rounds/wording";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Help } from "@/ui/Help";
import { Hint, Row } from "@/ui/layout";
import { reportFailure } from "@/ui/Toasts";
import styles from "../group.module.css";
import { BehalfDialog } from "./BehalfDialog";

type Step = "close" | "reveal" | "reopen";

interface RoundCardProps {
  round: Schemas["RoundSummary"];
  turnout: Schemas["Turnout"];
  /** Otherwise the chooser gives its number. */
  alone: boolean;
  /** The way to the other rounds. */
  chooser: ReactNode;
}

export function RoundCard({ round, turnout, alone, chooser }: RoundCardProps) {
  const {
    id: session,
    signed_off: signedOff,
    current,
    phases,
    standing_votes: standingVotes = [],
  } = useOpenSession();
  const [entering, setEntering] = useState(false);
  const stepping = useSessionMutation(session, (step: Step) => {
    const params = { path: { session, round: round.id } };
    return unwrap(api.POST(`/api/v1/sessions/{session}/rounds/{round}/${step}`, { params }));
  });
  const button = (step: Step) => ({
    busy: stepping.isPending,
    onClick: () => stepping.mutate(step, { onError: reportFailure }),
  });
  const deleting = useSessionMutation<void, unknown>(session, () => {
    const params = { path: { session, round: round.id } };
    return unwrap(api.DELETE("/api/v1/sessions/{session}/rounds/{round}", { params }));
  });
  const applied = phases.some(({ poolings, votes = [] }) =>
    [...poolings, ...votes].some((each) => each.round === round.id),
  );
  const vote = round.kind === "vote";
  const recorded = standingVotes.some((each) => each.round === round.id);
  const open = round.state === "open";
  const note = alone ? `Round ${round.id} · ${roundInBrief(round)}` : roundInBrief(round);
  const actions = (
    <>
      {chooser} <RoundHelp />
    </>
  );

  return (
    <Card title={round.title} note={note} actions={actions}>
      <div className={styles.running}>
        <LiveCount {...{ round, turnout }} />
        <Row>
          {turnout.answered === 0 && !applied && !signedOff && (
            <Button
              variant="quiet"
              busy={deleting.isPending}
              onClick={() => deleting.mutate(undefined, { onError: reportFailure })}
            >
              Delete
            </Button>
          )}
          {open && !signedOff && (
            <Button onClick={() => setEntering(true)}>Answer for someone…</Button>
          )}
          {!open && !signedOff && !recorded && <Button {...button("reopen")}>Reopen</Button>}
          {round.state !== "revealed" && (
            <Button variant="primary" {...button(open && !vote ? "close" : "reveal")}>
              {open ? `Close ${vote ? "and reveal" : "the round"}` : "Reveal"}
            </Button>
          )}
        </Row>
      </div>
      {round.state !== "revealed" && (
        <Hint>
          {open
            ? "Nobody sees the answers until you reveal them."
            : "No more answers are taken. Reveal shows them here, on the projector and on the phones."}
          {round.phase !== current &&
            !vote &&
            ` The question stays as it was in phase ${round.phase}, whatever has changed since.`}
        </Hint>
      )}
      {round.state === "revealed" && turnout.answered === 0 && !applied && !vote && (
        <Hint>Nobody answered, so there is nothing to show. Reopen the round to try again.</Hint>
      )}
      {entering && <BehalfDialog round={round} onClose={() => setEntering(false)} />}
    </Card>
  );
}

export function RoundHelp() {
  return (
    <Help topic="How a round runs">
      <p>
        A round puts one question to every phone. While it is open you see how many have answered,
        and never what.
      </p>
      <p>
        Close it to stop the answers, and reveal it to show them. Nothing changes in the Workshop
        until you apply a pooling. Reopening keeps the answers and hides them again.
      </p>
    </Help>
  );
}
