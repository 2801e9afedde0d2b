import { Check, CircleAlert } from "lucide-react";
import { type FormEvent, useState } from "react";
import { useNavigate } from "react-router";
import { useAccount } from "@/api/account";
import { useSessionMutation } from "@/api/phaseActions";
import { nextPhaseNumber } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount, formatNumber } from "@/ui/format";
import { Help } from "@/ui/Help";
import { TextInput } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "../projects.module.css";
import type { Flaws } from "../sheet/flaws";
import { useDraft } from "./useDraft";

const MOST_LISTED = 4;
const MOST_EXPANDED = 20;

interface DraftCardProps {
  flaws: Flaws;
  onNextFlaw: () => void;
}

export function DraftCard({ flaws, onNextFlaw }: DraftCardProps) {
  const session = useOpenSession();
  const navigate = useNavigate();
  const { store, sheet, base, status, unsaved, disputes } = useDraft();
  const [label, setLabel] = useState("");
  const [discarding, setDiscarding] = useState(false);
  const commit = useSessionMutation(session.id, () =>
    store.commit({ label: label.trim() || null }),
  );

  const started = status.saved || unsaved;
  const complete = sheet.criteria.length > 0 && sheet.projects.length > 0;
  const flawed = flaws.cellCount + flaws.others.length > 0;
  const unchanged = base !== null && !unsaved && !flawed && complete && status.change_count === 0;
  const disputed = disputes.length > 0 || base !== session.current;
  const ready = complete && !flawed && !unchanged && !disputed;
  const next = nextPhaseNumber(session);

  function submit(event: FormEvent) {
    event.preventDefault();
    if (ready) commit.mutate(undefined, { onSuccess: () => navigate(sessionPath(session.id)) });
  }

  const help = (
    <Help topic="The draft">
      <p>
        Edits gather in one draft, which is saved as you go and shared with your co-facilitators.
        The room’s results stay as they are until you start a phase from it.
      </p>
      <p>
        Start with ranges wide enough to hold the truth. Narrowing them later keeps settled projects
        settled. Widening one can reopen them.
      </p>
    </Help>
  );
  return (
    <Card title="Draft" note={started && <SaveState />} actions={help}>
      {unchanged && (
        <Hint>No changes since phase {base}. What you edit here becomes one new phase.</Hint>
      )}
      {base === null && (
        <Hint>
          Start with wide ranges, so that the truth lies well inside them. The workshop then narrows
          only those that matter.
        </Hint>
      )}
      {!complete && <Hint>A phase needs at least one criterion and one project.</Hint>}
      {flaws.cellCount > 0 && (
        <Row spread>
          <span className={styles.flawed}>
            <CircleAlert /> {formatCount(flaws.cellCount, "cell")} to fill in or fix
          </span>
          <Button small onClick={onNextFlaw}>
            Go to the next
          </Button>
        </Row>
      )}
      {flaws.others.length > 0 && (
        <Notice tone="error">
          <Lines label="Errors" lines={flaws.others} count={flaws.others.length} />
        </Notice>
      )}
      {!flawed && status.change_count > 0 && (
        <Lines label="Changes" lines={status.change_texts} count={status.change_count} />
      )}
      {commit.error && <Notice tone="error">{commit.error.message}</Notice>}
      {started && !unchanged && (
        <form className={styles.commit} onSubmit={submit}>
          {base !== null && (
            <TextInput
              label="Name of the phase"
              placeholder="Name the phase, if you like"
              maxLength={200}
              value={label}
              onChange={setLabel}
            />
          )}
          <Row spread>
            <Button type="submit" variant="primary" busy={commit.isPending || !ready}>
              Start phase {next}
            </Button>
            <Button variant="quiet" onClick={() => setDiscarding(true)}>
              Discard…
            </Button>
          </Row>
        </form>
      )}
      {discarding && <DiscardDialog onClose={() => setDiscarding(false)} />}
    </Card>
  );
}

function SaveState() {
  const { status, unsaved, error, disputes } = useDraft();
  const me = useAccount().data?.username;
  if (disputes.length > 0) return "waits for your choice";
  if (unsaved) return error ? "not saved" : "saving…";
  return (
    <span className={styles.saved}>
      <Check /> saved{status.author !== me && ` by ${status.author}`}
    </span>
  );
}

function Lines({ label, lines, count }: { label: string; lines: string[]; count: number }) {
  const [whole, setWhole] = useState(false);
  const shown = lines.slice(0, whole ? MOST_EXPANDED : MOST_LISTED);
  const more = `and ${formatNumber(count - shown.length)} more`;
  return (
    <ul className={styles.lines} aria-label={label}>
      {[...new Set(shown)].map((line) => (
        <li key={line}>{line}</li>
      ))}
      {count > shown.length && (
        <li>
          {whole ? (
            more
          ) : (
            <Button variant="link" onClick={() => setWhole(true)}>
              {more}
            </Button>
          )}
        </li>
      )}
    </ul>
  );
}

function DiscardDialog({ onClose }: { onClose: () => void }) {
  const { store, base } = useDraft();
  const discard = useSessionMutation(useOpenSession().id, () => store.discard().then(onClose));
  const left = base === null ? "The sheet will be blank again." : `Phase ${base} stays as it is.`;
  return (
    <FormDialog
      danger
      title="Discard the draft?"
      description={`All its edits go, your co-facilitators’ too. ${left}`}
      verb="Discard the draft"
      busy={discard.isPending}
      error={discard.error?.message}
      onSubmit={() => discard.mutate(undefined)}
      onClose={onClose}
    />
  );
}
