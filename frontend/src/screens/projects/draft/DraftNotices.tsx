import { useEffect, useMemo } from "react";
import { usePhase } from "@/api/queries";
import type { PhaseSummary } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import { sheetOf } from "../sheet/sheet";
import { ConflictList } from "./ConflictList";
import { merge } from "./merge";
import { useDraft } from "./useDraft";

/** Says why this person's edits are not in the shared draft: a sign-off, an error or a clash. */
export function DraftNotices() {
  const session = useOpenSession();
  const { store, base, status, loadError, disputes, discarded, locked } = useDraft();
  const [dispute] = disputes;
  const [from, onto] = [base, session.current].map((wanted) =>
    session.phases.find(({ number }) => number === wanted),
  );
  return (
    <>
      {locked && (
        <Notice
          tone="warning"
          title="The decision is signed off"
          actions={
            <ButtonLink small to={sessionPath(session.id, "decision")}>
              See the decision
            </ButtonLink>
          }
        >
          Nothing can change until it is reopened on the Decision screen.
          {status.saved && " What shows here includes draft edits, which are not part of it."}
        </Notice>
      )}
      {loadError && (
        <Notice
          tone="error"
          title="This may be out of date"
          actions={
            <Button small onClick={() => store.follow(session)}>
              Try again
            </Button>
          }
        >
          {loadError.message}
        </Notice>
      )}
      {dispute && (
        <Notice
          tone="error"
          title="Someone else changed the same thing while you did"
          actions={
            <>
              <Button small onClick={() => store.settle(dispute, "theirs")}>
                Use theirs
              </Button>
              <Button small onClick={() => store.settle(dispute, "mine")}>
                Use mine
              </Button>
            </>
          }
        >
          <ConflictList merged={dispute} them="theirs" />
        </Notice>
      )}
      {discarded && !locked && (
        <Notice
          tone="warning"
          title="Someone else discarded the draft"
          actions={
            <>
              <Button small onClick={() => store.settleDiscarded(true)}>
                Restore it
              </Button>
              <Button small onClick={() => store.settleDiscarded(false)}>
                Dismiss
              </Button>
            </>
          }
        />
      )}
      {!locked && status.saved && from && onto && from !== onto && (
        <RebaseNotice {...{ from, onto }} />
      )}
    </>
  );
}

/** Carries the draft over to the current phase, and asks only where both changed the same thing. */
function RebaseNotice({ from, onto }: { from: PhaseSummary; onto: PhaseSummary }) {
  const { id, draft_revision } = useOpenSession();
  const { store, sheet, status } = useDraft();
  const queries = [usePhase(id, from), usePhase(id, onto)] as const;
  const [was, now] = queries.map((query) => (query.isPlaceholderData ? undefined : query.data));
  // The new phase may be this very draft, committed by someone else a moment ago.
  const upToDate = status.revision >= draft_revision;
  const merged = useMemo(
    () => (was && now && upToDate ? merge(sheetOf(was.model), sheet, sheetOf(now.model)) : null),
    [was, now, upToDate, sheet],
  );
  useEffect(() => {
    if (merged?.clashes.length === 0) store.rebase(merged.myWay, onto.number);
  }, [merged, store, onto.number]);

  const failed = queries.find(({ error }) => error);
  if (failed) {
    const retry = (
      <Button small onClick={() => failed.refetch()}>
        Try again
      </Button>
    );
    return (
      <Notice tone="error" title={`The draft is behind phase ${onto.number}`} actions={retry}>
        {failed.error?.message}
      </Notice>
    );
  }
  if (!merged?.clashes.length) return null;
  return (
    <Notice
      tone="error"
      title={`Phase ${onto.number} changed the same thing as this draft`}
      actions={
        <>
          <Button small onClick={() => store.rebase(merged.theirWay, onto.number)}>
            Use phase {onto.number}’s
          </Button>
          <Button small onClick={() => store.rebase(merged.myWay, onto.number)}>
            Use the draft’s
          </Button>
        </>
      }
    >
      <ConflictList merged={merged} them={`phase ${onto.number}’s`} />
    </Notice>
  );
}
