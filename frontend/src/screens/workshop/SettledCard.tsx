import { useComparison } from "@/api/queries";
import type { SolvedPhase } from "@/api/types";
import { NameLists } from "@/features/phases/ProjectNames";
import { priceInWords, settledLabeller, sortSettlement } from "@/features/phases/wording";
import { chosenIn } from "@/model/agenda";
import { labelWith } from "@/model/plans";
import { useOpenSession } from "@/shell/openSession";
import { comparePath } from "@/shell/paths";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint } from "@/ui/layout";
import { STATUS_WORDS, type Status } from "@/ui/status";
import styles from "./workshop.module.css";

interface SettledCardProps {
  phase: SolvedPhase;
  onSelect: (projectId: string) => void;
}

/** What the phase changed: projects settled or reopened, and the price of a forced project. */
export function SettledCard({ phase, onSelect }: SettledCardProps) {
  const session = useOpenSession();
  const parent = session.phases.find(({ number }) => number === phase.parent);
  const forced = phase.changes.flatMap((change) =>
    change.kind === "add_rule" && "reason" in change.rule ? [change.rule] : [],
  );
  const price = useComparison(session.id, forced.length > 0 ? parent : undefined, phase).data;
  if (!phase.outline) return null;

  const moved = sortSettlement(phase.outline.settled);
  const unsettles = [phase.outline.settled.reopened, moved.reopenedLevels, moved.nowProven].some(
    (ids) => ids.length > 0,
  );
  const nameOf = settledLabeller(phase.model, phase.outline.settled);
  const forcedName = (id: string, option?: string | null) =>
    labelWith(phase.model.projects.find((each) => each.id === id) ?? { id }, option);
  const others = (ids: string[] = []) =>
    ids.filter((id) => !forced.some(({ project }) => project === id));
  const chosen = chosenIn(phase.model);
  const byChoice = (ids: string[], wanted: boolean) =>
    ids.filter((id) => chosen.has(id) === wanted);
  return (
    <Card
      title={`What phase ${phase.number} ${unsettles ? "changed" : "settled"}`}
      actions={
        parent?.outline && (
          <ButtonLink
            small
            variant="quiet"
            to={comparePath(session.id, parent.number, phase.number)}
          >
            Compare
          </ButtonLink>
        )
      }
    >
      {price && (
        <div>
          <p>{priceInWords(price)}</p>
          {forced.map(({ project, option, kind, reason }) => (
            <Hint key={`${project} ${option}`}>
              {forcedName(project, option)} is forced {kind === "include" ? "in" : "out"}
              {reason ? `: “${reason}”` : "."}
            </Hint>
          ))}
        </div>
      )}
      <NameLists
        {...{ nameOf, onSelect }}
        projects={phase.model.projects}
        lists={[
          ["Displaced", others(price?.maximin.leaving)],
          ["Let in", others(price?.maximin.entering)],
          ["Another option or start", others(price?.maximin.changed)],
          ["Reopened", moved.reopened],
          ["Level open again", moved.reopenedLevels],
          ["From Drop to Fund", moved.turnedCore],
          ["From Fund to Drop", moved.turnedExterior],
          [<Now key="core" status="core" />, byChoice(moved.core, false)],
          [<Now key="exterior" status="exterior" />, byChoice(moved.exterior, false)],
          ["Fund by choice", byChoice(moved.core, true)],
          ["Drop by choice", byChoice(moved.exterior, true)],
          ["Proven before, now by choice", moved.nowChosen],
          ["By choice before, now proven", moved.nowProven],
          ["Level settled", moved.levels],
        ]}
      />
      {price && <Hint>The value and what is displaced are those of the maximin portfolio.</Hint>}
      {!moved.anyMoved && moved.nowChosen.length + moved.nowProven.length === 0 && (
        <Hint>
          {phase.result.exact ? "No project is newly settled." : "No project is newly proven."}
        </Hint>
      )}
    </Card>
  );
}

function Now({ status }: { status: Status }) {
  return (
    <span className={styles.termed}>
      Now to {STATUS_WORDS[status].toLowerCase()} <small>{status}</small>
    </span>
  );
}
