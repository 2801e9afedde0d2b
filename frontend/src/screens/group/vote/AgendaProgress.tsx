import type { Schemas } from "@/api/types";
import { stakeInWords } from "@/features/phases/answer";
import { usePutToVote } from "@/features/rounds/usePutToVote";
import { outcomeInWords, tallyInWords } from "@/features/rounds/votes";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { EntryList } from "@/ui/EntryList";
import { statusWord } from "@/ui/status";
import styles from "../group.module.css";
import { useAgenda } from "./useAgenda";

interface AgendaProgressProps {
  rounds: Schemas["RoundSummary"][];
  /** The project whose vote is on the screen. */
  shown?: string | null;
  onOpened: (round: number) => void;
}

/** How far the room has come through the agenda, and the way to any project on it. */
export function AgendaProgress({ rounds, shown, onOpened }: AgendaProgressProps) {
  const session = useOpenSession();
  const current = currentPhase(session);
  const items = useAgenda();
  const { put, busy } = usePutToVote(session.id, rounds, onOpened);
  if (!current || items.length === 0) return null;

  const entries = items.map(({ id, name, vote, decided, follows }) => ({
    key: id,
    title: id === shown ? <b>{name}</b> : name,
    detail: vote
      ? tallyInWords(vote.tally) || "Nobody voted"
      : follows && `Needs no vote: the analysis now says ${statusWord(follows, true)}`,
    action: decided ? (
      <b className={styles.decided}>{vote ? outcomeInWords(vote) : "Decided"}</b>
    ) : (
      id !== shown &&
      !session.signed_off && (
        <Button small aria-label={`Vote on ${name}`} busy={busy} onClick={() => put(id)}>
          Vote
        </Button>
      )
    ),
  }));
  const done = items.filter(({ decided }) => decided).length;
  return (
    <Card title="Agenda" note={`${done} of ${items.length} decided`}>
      <p>{stakeInWords(current)}</p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
      <div className={styles.agenda} tabIndex={0}>
        <EntryList label="Projects on the agenda" entries={entries} />
      </div>
    </Card>
  );
}
