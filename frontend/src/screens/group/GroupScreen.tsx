import { Plus } from "lucide-react";
import { turnoutOf, useRoom } from "@/features/rounds/room";
import { roundOptions } from "@/features/rounds/wording";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Select } from "@/ui/inputs";
import { Page, Row } from "@/ui/layout";
import { LoadingOrError } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { Findings } from "./findings/Findings";
import { Withdrawn } from "./findings/Withdrawn";
import { InviteCard } from "./people/InviteCard";
import { PeopleCard } from "./people/PeopleCard";
import { CoverageCard } from "./round/CoverageCard";
import { NewRoundCard } from "./round/NewRoundCard";
import { RoundCard } from "./round/RoundCard";
import { AgendaProgress } from "./vote/AgendaProgress";
import { VoteCards } from "./vote/VoteCards";

/** `?round=2` is one round, `?round=new` the form for another, and neither is the newest. */
export function GroupScreen() {
  const session = useOpenSession();
  const { room, error, refetch } = useRoom(session.id);
  const [asked, setAsked] = useSearchSetting("round");
  const title = `Group · ${session.name}`;
  if (!room) {
    return (
      <Page title={title}>
        <LoadingOrError {...{ error, refetch }} />
      </Page>
    );
  }

  const round = room.rounds.find(({ id }) => String(id) === asked) ?? room.rounds.at(-1);
  const onOpened = (id: number) => setAsked(String(id));
  const aside = (
    <>
      <AgendaProgress
        rounds={room.rounds}
        shown={asked === "new" ? null : round?.project}
        onOpened={onOpened}
      />
      <InviteCard room={room} />
      <PeopleCard room={room} />
    </>
  );
  if (!round || asked === "new") {
    return (
      <Page {...{ title, aside }}>
        <NewRoundCard room={room} onOpened={onOpened} onCancel={round && (() => setAsked(null))} />
      </Page>
    );
  }

  const turnout = turnoutOf(room, round.id);
  const chooser = (
    <Row>
      {room.rounds.length > 1 && (
        <Select
          label="Round"
          value={String(round.id)}
          options={roundOptions(room.rounds)}
          onChange={setAsked}
        />
      )}
      {!session.signed_off && (
        <Button onClick={() => setAsked("new")}>
          <Plus /> New round
        </Button>
      )}
    </Row>
  );
  return (
    <Page {...{ title, aside }}>
      <RoundCard {...{ round, turnout, chooser }} alone={room.rounds.length === 1} />
      {round.kind === "vote" && (
        <VoteCards key={round.id} rounds={room.rounds} {...{ round, onOpened }} />
      )}
      {round.kind !== "vote" && round.state === "revealed" && turnout.answered > 0 && (
        <Findings key={round.id} round={round} />
      )}
      {turnout.answered === 0 && <Withdrawn round={round} />}
      <CoverageCard
        key={`coverage ${round.id}`}
        rounds={room.rounds}
        {...{ round, turnout, onOpened }}
      />
    </Page>
  );
}
