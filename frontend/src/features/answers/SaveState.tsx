import { Check, WifiOff } from "lucide-react";
import { hasStatus } from "@/api/problems";
import { Button } from "@/ui/Button";
import { formatCount, plural } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { Spinner } from "@/ui/states";
import styles from "./SaveState.module.css";
import { type Answers, endsInRefusal, refusedIn } from "./useAnswers";

/** Whether the server has everything. */
export function SaveState({ answers, connected }: { answers: Answers; connected: boolean }) {
  return (
    <p className={styles.saveState} role="status" aria-label="Saving">
      <Words {...answers} connected={connected} />
    </p>
  );
}

function Words({ outboxState, connected }: Answers & { connected: boolean }) {
  const unrefused = outboxState.writes.filter(({ refusal }) => !refusal);
  const waiting = new Set(unrefused.map(({ slot }) => slot)).size;
  if (hasStatus(outboxState.error, 401)) return <b>Not saved</b>;
  if (waiting > 0 ? outboxState.error : !connected) {
    return (
      <b>
        <WifiOff /> Offline{waiting > 0 && ` · ${formatCount(waiting, "answer")} waiting`}
      </b>
    );
  }
  if (waiting > 0) {
    return (
      <>
        <Spinner /> Saving…
      </>
    );
  }
  if (endsInRefusal(outboxState)) return <b>Not saved</b>;
  if (!outboxState.saved) return null;
  return (
    <>
      <Check /> Saved
    </>
  );
}

/** The answers that the server turned down, by round. They stay until they are discarded. */
export function RejectedAnswers({ answers: { outboxState, outbox } }: { answers: Answers }) {
  const refused = outboxState.writes.filter(({ refusal }) => refusal);
  return [...new Set(refused.map(({ body }) => body.round))].map((round) => {
    const writes = refused.filter(refusedIn(round));
    const actions = (
      <>
        <Button onClick={() => outbox.retry(refusedIn(round))}>Try again</Button>
        <Button onClick={() => outbox.discard(refusedIn(round))}>Discard</Button>
      </>
    );
    const title = `${formatCount(writes.length, "answer")} to round ${round} did not count`;
    return (
      <Notice key={round} tone="error" {...{ title, actions }}>
        {[...new Set(writes.map(({ refusal }) => refusal?.detail))].join(" ")} This device keeps{" "}
        {plural(writes.length, "it", "them")} for you.
      </Notice>
    );
  });
}
