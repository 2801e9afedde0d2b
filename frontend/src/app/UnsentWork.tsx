import { type QueryClient, useQueryClient } from "@tanstack/react-query";
import { useEffect, useMemo, useSyncExternalStore } from "react";
import { useLocation } from "react-router";
import {
  type AnyOutbox,
  type OutboxName,
  onOutboxChange,
  outboxNames,
  sendOnlyFor,
  useOutboxState,
} from "@/api/outbox";
import { hasStatus, isTransient } from "@/api/problems";
import { ACCOUNT_KEY } from "@/api/queryClient";
import { answerTargetFor } from "@/features/answers/behalf";
import { openAnswers } from "@/features/answers/useAnswers";
import { openChoices } from "@/screens/decision/useChoice";
import { openDraft } from "@/screens/projects/draft/useDraft";
import { sessionPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import styles from "./UnsentWork.module.css";

const SUBJECTS: Record<string, string> = {
  projects: "Your last edits to the projects are",
  decision: "Your last change to the decision is",
  group: "Answers that you entered for someone are",
};

/** Sends a facilitator's edits from whichever screen is open, and says which are held up. */
export function UnsentWork({ account }: { account: string }) {
  const client = useQueryClient();
  const listed = useSyncExternalStore(onOutboxChange, () => JSON.stringify(outboxNames(account)));
  const names = useMemo((): OutboxName[] => JSON.parse(listed), [listed]);
  useEffect(() => {
    sendOnlyFor(account);
    for (const name of outboxNames(account)) outboxOf(client, name).flush();
    return () => sendOnlyFor(null);
  }, [client, account]);
  return (
    <div className={styles.unsent}>
      {names.map((name) => (
        <HeldUp key={name.join()} name={name} />
      ))}
    </div>
  );
}

function outboxOf(client: QueryClient, name: OutboxName): AnyOutbox {
  const [account, session = "", screen, participant = ""] = name;
  if (screen === "projects") return openDraft(account, session).outbox;
  if (screen === "decision") return openChoices(client, account, session);
  return openAnswers(client, answerTargetFor(account, session, participant));
}

function HeldUp({ name }: { name: OutboxName }) {
  const client = useQueryClient();
  const outbox = useMemo(() => outboxOf(client, name), [client, name]);
  const { writes, error } = useOutboxState(outbox);
  const [, session = "", screen = ""] = name;
  const path = sessionPath(session, screen);
  const onItsScreen = useLocation().pathname === path;
  // A conflict with someone else's edit is resolved on its own screen, which shows both versions.
  const isNotConflict = ({ refusal }: (typeof writes)[number]) => refusal?.code !== "stale";
  const refused = writes.find((write) => write.refusal && (isNotConflict(write) || !onItsScreen));
  const cause = error?.message ?? refused?.refusal?.detail;
  if (!cause) return null;

  const signedOut = hasStatus(error, 401);
  const waiting = signedOut || isTransient(error);
  const button = (text: string, act: () => void) => (
    <Button small onClick={() => act()}>
      {text}
    </Button>
  );
  const actions = (
    <>
      {signedOut && button("Sign in", () => client.setQueryData(ACCOUNT_KEY, null))}
      {!signedOut &&
        writes.some(isNotConflict) &&
        button("Try again", () => outbox.retry(isNotConflict))}
      {!onItsScreen && (
        <ButtonLink small to={path}>
          Show
        </ButtonLink>
      )}
      {!waiting && button("Discard", () => outbox.discard(onItsScreen ? isNotConflict : undefined))}
    </>
  );
  return (
    <Notice
      tone="error"
      title={`${SUBJECTS[screen]} not saved${waiting ? " yet" : ""}`}
      actions={actions}
    >
      {signedOut && "You have been signed out. "}
      {!signedOut && (waiting ? "The server cannot be reached. " : `${cause} `)}
      {outbox.atRisk ? "Keep this tab open." : "Nothing is lost if you leave or reload this page."}
    </Notice>
  );
}
