import { useComparison } from "@/api/queries";
import { labeller } from "@/model/labels";
import { useOpenSession } from "@/shell/openSession";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint } from "@/ui/layout";
import { NameLists } from "./ProjectNames";
import { comparePath } from "./paths";
import type { SolvedPhase } from "./solved";
import { priceInWords } from "./wording";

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

  const { now_core: core, now_exterior: exterior, reopened } = phase.outline.settled;
  const nameOf = labeller(phase.model.projects);
  const others = (ids: string[] = []) =>
    ids.filter((id) => !forced.some(({ project }) => project === id));
  return (
    <Card
      title={`What phase ${phase.number} ${reopened.length > 0 ? "changed" : "settled"}`}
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
          ["Reopened", reopened],
          ["Now core", core],
          ["Now exterior", exterior],
        ]}
      />
      {price && <Hint>The value and what is displaced are those of the maximin portfolio.</Hint>}
      {core.length + exterior.length + reopened.length === 0 && (
        <Hint>{phase.result.exact ? "No project moved." : "No project is newly proven."}</Hint>
      )}
    </Card>
  );
}
