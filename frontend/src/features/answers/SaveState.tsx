import { Check, WifiOff } from "lucide-react";
import { Button } from "@/ui/Button";
import { formatCount, plural } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { Spinner } from "@/ui/states";
import styles from "./SaveState.module.css";
import type { Answers } from "./useAnswers";

/** Whether the server has everything. */
export function SaveState({ answers, connected }: { answers: Answers; connected: boolean }) {
  return (
    <p className={styles.saveState} role="status" aria-label="Saving">
      <Words {...answers} connected={connected} />
    </p>
  );
}

function Words({ post, connected }: Answers & { connected: boolean }) {
  const waiting = post.letters.filter(({ refusal }) => !refusal).length;
  if (waiting > 0 ? post.stalled : !connected) {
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
  if (post.letters.length > 0) return <b>Not saved</b>;
  if (post.lastSequence === 0) return null;
  return (
    <>
      <Check /> Saved
    </>
  );
}

/** The answers that the server turned down, by round. They stay until they are discarded. */
export function RejectedAnswers({ answers: { post, outbox } }: { answers: Answers }) {
  const refused = post.letters.filter(({ refusal }) => refusal);
  return [...new Set(refused.map(({ round }) => round))].map((round) => {
    const letters = refused.filter((letter) => letter.round === round);
    const actions = (
      <>
        <Button onClick={() => outbox.retryRefused(round)}>Try again</Button>
        <Button onClick={() => outbox.discardRefused(round)}>Discard</Button>
      </>
    );
    const title = `${formatCount(letters.length, "answer")} to round ${round} did not count`;
    return (
      <Notice key={round} tone="error" {...{ title, actions }}>
        {[...new Set(letters.map(({ refusal }) => refusal))].join(" ")} This device keeps{" "}
        {plural(letters.length, "it", "them")} for you.
      </Notice>
    );
  });
}
