import { useComparison, usePhase } from "@/api/queries";
import type { PhaseSummary } from "@/api/types";
import { NameLists } from "@/features/phases/ProjectNames";
import { namesInBrief, priceInWords } from "@/features/phases/wording";
import type { Band } from "@/model/bands";
import { lineTo } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { LoadingOrError } from "@/ui/states";
import { ChangeList } from "../ChangeList";
import { Move } from "../Move";
import styles from "../workshop.module.css";
import { groupMoves } from "./moves";

interface DifferencesProps {
  before: PhaseSummary;
  after: PhaseSummary;
  bands: Band[];
  nameOf: (id: string) => string;
}

export function Differences({ before, after, bands, nameOf }: DifferencesProps) {
  const session = useOpenSession();
  const { data: comparison, error, refetch } = useComparison(session.id, before, after);
  const projects = usePhase(session.id, after).data?.model.projects;
  if (!comparison) {
    return (
      <Card>
        <LoadingOrError {...{ error, refetch }} />
      </Card>
    );
  }
  const price = priceInWords(comparison);
  const line = lineTo(session.phases, after.number);
  const between = line.includes(before) ? line.slice(line.indexOf(before) + 1) : [];
  const steps = between.map(({ label }) => `“${label}”`);
  const { entering, leaving, changed } = comparison.maximin;
  const resultOf = (phase: PhaseSummary) =>
    bands.find(({ number }) => number === phase.number)?.result;
  const moves = groupMoves(comparison.moves, resultOf(before), resultOf(after));
  return (
    <div className={styles.pair}>
      <Card title="Projects that move" note={!comparison.exact && "estimate"}>
        <NameLists
          {...{ nameOf, projects }}
          lists={moves.map(({ projects: ids, ...ends }) => [<Move key="move" {...ends} />, ids])}
        />
        <NameLists
          {...{ nameOf, projects }}
          lists={[
            ["Level settled", Object.keys(comparison.settled.options ?? {})],
            ["Level open again", comparison.settled.reopened_options ?? []],
          ]}
        />
        {moves.length === 0 && (
          <Hint>Every project keeps its status{comparison.exact ? "" : " so far"}.</Hint>
        )}
      </Card>
      <Card title="What differs">
        {comparison.change_count === 0 && <p>The two phases say the same.</p>}
        {comparison.change_count > 0 && price && (
          <p>
            <strong>{price}</strong>
          </p>
        )}
        {steps.length > 1 && <Hint>By way of {namesInBrief(steps)}.</Hint>}
        <ChangeList texts={comparison.change_texts} count={comparison.change_count} />
        {budgetMoved(before, after) && (
          <Notice title="A funded project can drop out either way">
            With less money it may no longer fit. With more, a larger project may come within reach
            and take its place. So neither budget’s list need be part of the other’s.
          </Notice>
        )}
        <NameLists
          {...{ nameOf, projects }}
          lists={[
            ["Leave the maximin portfolio", leaving],
            ["Enter it", entering],
            ["Another option or start", changed],
          ]}
        />
      </Card>
    </div>
  );
}

function budgetMoved(before: PhaseSummary, after: PhaseSummary): boolean {
  return (before.outline?.spending ?? []).some(({ resource, budget }) =>
    after.outline?.spending.some((each) => each.resource === resource && each.budget !== budget),
  );
}
