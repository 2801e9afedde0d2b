import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useUsername } from "@/api/account";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";
import { answerTargetFor } from "@/features/answers/behalf";
import { Questions } from "@/features/answers/Questions";
import { RejectedAnswers, SaveState } from "@/features/answers/SaveState";
import { useAnswers } from "@/features/answers/useAnswers";
import { useRound } from "@/features/rounds/queries";
import { optionsOf } from "@/model/labels";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { Field, Select, TextInput } from "@/ui/inputs";
import { Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { LoadingOrError } from "@/ui/states";
import { useInvite, useParticipants } from "../people/queries";

interface BehalfProps {
  round: Schemas["RoundSummary"];
  onClose: () => void;
}

/** The facilitator fills in the phone's own questions for someone whose phone is of no use. */
export function BehalfDialog({ round, onClose }: BehalfProps) {
  const session = useOpenSession().id;
  const [person, setPerson] = useState<Schemas["Participant"]>();
  const { data, error, refetch } = useRound({ session, round });
  const whose = round.anonymous
    ? "It counts only where they give no answer themselves."
    : "The later answer counts, theirs or yours.";
  const pending = <LoadingOrError {...{ error, refetch }} />;
  return (
    <Dialog
      title={`Answer for ${person?.name ?? "someone"}`}
      description={`You see only what facilitators have entered. ${whose}`}
      onClose={onClose}
    >
      {!person && <PersonChooser kind={round.kind} onChoose={setPerson} />}
      {person && (data ? <Entering person={person.id} round={data} onClose={onClose} /> : pending)}
    </Dialog>
  );
}

interface PersonChooserProps {
  kind: Schemas["RoundSummary"]["kind"];
  onChoose: (person: Schemas["Participant"]) => void;
}

function PersonChooser({ kind, onChoose }: PersonChooserProps) {
  const session = useOpenSession().id;
  const { data: everyone, error, refetch } = useParticipants(session);
  const [id, setId] = useState("");
  const [name, setName] = useState("");
  const adding = useInvite(session);
  if (!everyone) return <LoadingOrError {...{ error, refetch }} />;
  const right = kind === "scores" ? "may_score" : "may_weigh";
  const people = everyone.filter((person) => person[right]);
  const chosen = people.find((person) => person.id === id);

  function start() {
    if (chosen) onChoose(chosen);
    else adding.mutate({ name, [right]: true }, { onSuccess: onChoose });
  }

  return (
    <>
      <Field label="Who">
        <Select
          value={id}
          options={[{ value: "", label: "Someone who has not joined" }, ...optionsOf(people)]}
          onChange={setId}
        />
      </Field>
      {!chosen && (
        <Field label="Their name">
          <TextInput maxLength={200} value={name} onChange={setName} />
        </Field>
      )}
      {adding.error && <Notice tone="error">{adding.error.message}</Notice>}
      <Row>
        <Button
          variant="primary"
          disabled={!chosen && !name.trim()}
          busy={adding.isPending}
          onClick={start}
        >
          Start
        </Button>
      </Row>
    </>
  );
}

function Entering(props: { person: string; round: Schemas["Round"]; onClose: () => void }) {
  const session = useOpenSession().id;
  const account = useUsername();
  const [target] = useState(() => answerTargetFor(account, session, props.person));
  const answers = useAnswers(target);
  const { data, error, refetch } = useQuery({
    queryKey: sessionKey(session, "share", props.round.id, props.person),
    queryFn: () => target.read(props.round.id),
  });
  if (!data) return <LoadingOrError {...{ error, refetch }} />;
  return (
    <>
      <RejectedAnswers answers={answers} />
      <Questions answers={answers} round={props.round} share={data.share} />
      <Row spread>
        <SaveState answers={answers} connected />
        <Button onClick={props.onClose}>Done</Button>
      </Row>
    </>
  );
}
