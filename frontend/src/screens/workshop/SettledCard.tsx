import { useComparison } from "@/api/queries";
import type { SolvedPhase } from "@/api/types";
import { NameLists } from "@/features/phases/ProjectNames";
import { priceInWords, sortSettlement } from "@/features/phases/wording";
import { labeller } from "@/model/labels";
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
  const unsettles = phase.outline.settled.reopened.length > 0;
  const nameOf = labeller(phase.model.projects);
  const others = (ids: string[] = []) =>
    ids.filter((id) => !forced.some(({ project }) => project === id));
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
          {forced.map(({ project, kind, reason }) => (
            <Hint key={project}>
              {nameOf(project)} is forced {kind === "include" ? "in" : "out"}
              {reason ? `: “${reason}”` : "."}
            </Hint>
          ))}
        </div>
      )}
      <NameLists
        {...{ nameOf, onSelect }}
        lists={[
          ["Displaced", others(price?.maximin.leaving)],
          ["Let in", others(price?.maximin.entering)],
          ["Reopened", moved.reopened],
          ["From Drop to Fund", moved.turnedCore],
          ["From Fund to Drop", moved.turnedExterior],
          [<Now key="core" status="core" />, moved.core],
          [<Now key="exterior" status="exterior" />, moved.exterior],
        ]}
      />
      {price && <Hint>The value and what is displaced are those of the maximin portfolio.</Hint>}
      {!moved.anyMoved && (
        <Hint>
          {phase.result.exact ? "No project is newly settled." : "No project is newly proven."}
        </Hint>
      )}
    </Card>
  );
}

function Now({ status }: { status: Status }) {
  return (
    <span className={styles.stacked}>
      Now to {STATUS_WORDS[status].toLowerCase()} <small>{status}</small>
    </span>
  );
}
