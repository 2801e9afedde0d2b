import { useEffect, useState } from "react";
import type { Schemas } from "@/api/types";
import { Questions } from "@/features/answers/Questions";
import { RejectedAnswers, SaveState } from "@/features/answers/SaveState";
import { type Answers, refusedIn, useAnswers } from "@/features/answers/useAnswers";
import { roundStates, roundToShow } from "@/features/rounds/queries";
import { Tally, TallyBars } from "@/features/rounds/Tally";
import { roundOptions } from "@/features/rounds/wording";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Disclosure } from "@/ui/Disclosure";
import { Select } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { EmptyState, Loading } from "@/ui/states";
import { useStored } from "@/ui/storage";
import { ANOTHER_CODE, type Device } from "./devices";
import { Frame } from "./Frame";
import { OwnResult } from "./OwnResult";
import styles from "./phone.module.css";
import { answerTargetOf, type Seat, useSeat } from "./seat";
import { TakeShare } from "./TakeShare";

export function SeatView({ device, onLeave }: { device: Device; onLeave: () => void }) {
  const { seat, gone, connected } = useSeat(device);
  const [target] = useState(() => answerTargetOf(device));
  const answers = useAnswers(target);

  if (gone) {
    return (
      <Frame title="Coreband">
        <EmptyState
          title="You are no longer in this session"
          action={<Button onClick={onLeave}>Join with a code</Button>}
        >
          The facilitator has removed you or made you a new personal link, or the session is over.
        </EmptyState>
      </Frame>
    );
  }
  return (
    <Frame
      title={seat?.session_name ?? "Coreband"}
      corner={<SaveState {...{ answers, connected }} />}
    >
      {seat?.signed_off && (
        <Notice title="The decision is signed off">
          No more answers are taken. Thank you for taking part.
        </Notice>
      )}
      <RejectedAnswers answers={answers} />
      {seat ? (
        <Rounds {...{ device, seat, answers }} />
      ) : (
        <Loading>{connected ? "Loading…" : "The server cannot be reached. Still trying…"}</Loading>
      )}
      <footer className={styles.footer}>
        <Disclosure title="How this works">
          <p>Each answer saves as you give it. You can change it until the round closes.</p>
          <p>
            If the network drops, carry on: your answers wait on this phone and are sent when it is
            back. Keep this page open until it says Saved.
          </p>
          <p>Nobody sees anyone else’s answers before the facilitator reveals the round.</p>
          <p>
            You joined as {device.name}. <a href={ANOTHER_CODE}>Join another session</a>
          </p>
        </Disclosure>
      </footer>
    </Frame>
  );
}

interface RoundsProps {
  device: Device;
  seat: Seat;
  answers: Answers;
}

/** Follows the facilitator. A round that the person picks stays until the facilitator moves on. */
function Rounds({ device, seat, answers }: RoundsProps) {
  const [picked, setPicked] = useStored(`round.${device.token}`, { id: 0, moment: "" });
  const answerable = seat.open_rounds.filter((each) => each.may_answer).map((each) => each.round);
  const moment = roundStates(seat.rounds);
  const round =
    seat.rounds.find(({ id }) => id === picked.id && moment === picked.moment) ??
    roundToShow(seat.rounds, answerable);
  const { outbox } = answers;
  useEffect(() => {
    for (const open of seat.open_rounds) if (open.may_answer) outbox.retry(refusedIn(open.round));
  }, [outbox, seat]);

  function pick(id: number) {
    setPicked({ id, moment });
    window.scrollTo(0, 0);
  }

  if (!round) {
    if (seat.signed_off) return null;
    return (
      <EmptyState title={`You are in, ${seat.participant.name}`}>
        The first question will appear here by itself.
      </EmptyState>
    );
  }
  const others = seat.signed_off
    ? []
    : seat.rounds.filter(({ id }) => id !== round.id && answerable.includes(id));
  return (
    <>
      <div>
        <div className={styles.eyebrow}>
          {seat.rounds.length > 1 ? (
            <Select
              label="Round"
              value={String(round.id)}
              options={roundOptions(seat.rounds)}
              onChange={(id) => pick(Number(id))}
            />
          ) : (
            <Hint>Round {round.id}</Hint>
          )}
          <Hint>{round.anonymous ? "Anonymous" : "With your name"}</Hint>
        </div>
        <h2 className={styles.title}>{round.title}</h2>
      </div>
      <RoundBody key={round.id} {...{ device, seat, answers, round }} />
      {others.map(({ id, title }) => (
        <Notice
          key={id}
          title={`Round ${id} is open${round.state === "open" ? " too" : ""}`}
          actions={<Button onClick={() => pick(id)}>Go to round {id}</Button>}
        >
          {title}
        </Notice>
      ))}
    </>
  );
}

function RoundBody(props: RoundsProps & { round: Schemas["RoundSummary"] }) {
  const { device, seat, answers, round } = props;
  const open = seat.open_rounds.find((each) => each.round === round.id);
  if (round.state === "revealed" && round.kind === "vote") {
    const [tally, outcome] = [seat.tallies?.[round.id], seat.outcomes?.[round.id]];
    return (
      <Card title="How the room voted">
        {tally ? (
          <TallyBars tally={tally} />
        ) : (
          <Tally source={{ session: device.session, token: device.token, round }} />
        )}
        <p role="status" aria-label="Outcome">
          {outcome ? (
            <b>Decided: {outcome}</b>
          ) : (
            `No outcome is recorded${seat.signed_off ? "" : " yet"}.`
          )}
        </p>
      </Card>
    );
  }
  if (round.state === "revealed") return <OwnResult {...{ device, round }} />;
  if (seat.signed_off) return <Hint>The answers to this round have not been revealed.</Hint>;
  if (!open) {
    return (
      <EmptyState title="This round has closed">
        The results will appear here when the facilitator reveals them.
      </EmptyState>
    );
  }

  if (!open.may_answer) {
    return (
      <EmptyState title="You are watching this round">
        Others are {round.kind === "vote" ? "voting" : `giving their ${round.kind}`}. You will see
        the results when they are revealed.
      </EmptyState>
    );
  }
  const asked = { ...round, question: open.question };
  const withoutShare = (
    <TakeShare source={{ session: device.session, token: device.token, round }} />
  );
  return <Questions ownsPage {...{ answers, withoutShare }} round={asked} share={open.share} />;
}
