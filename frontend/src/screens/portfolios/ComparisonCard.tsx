import type { Model, Resource, SolvedPhase } from "@/api/types";
import { AdoptButton } from "@/features/decision/AdoptButton";
import { differences, entriesIn } from "@/features/decision/entries";
import { useDescriber } from "@/features/decision/useDescriber";
import { NameLists } from "@/features/phases/ProjectNames";
import { FIT_WORDS, fitOf, hasCostRanges } from "@/model/costs";
import { countedLabel, labelOf } from "@/model/labels";
import {
  formatRegret,
  formatTotal,
  formatValueRange,
  hasExactRegrets,
  type Portfolio,
  portfolioName,
} from "@/model/measures";
import { Card } from "@/ui/Card";
import { formatAmount, formatCount, formatNumber } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { ErrorState, Loading } from "@/ui/states";
import { Table } from "@/ui/Table";
import styles from "./portfolios.module.css";
import type { Pair } from "./queries";

interface ComparisonCardProps {
  phase: SolvedPhase;
  pair: Pair;
  failed?: { error: Error | null; refetch: () => void };
}

/** Two portfolios by what differs, or the only one by what it holds. */
export function ComparisonCard({
  phase,
  pair: { A: first, B: second },
  failed,
}: ComparisonCardProps) {
  const describer = useDescriber(phase);
  if (failed?.error || !first || (!second && phase.result.portfolio_count > 1)) {
    return (
      <Card title="What differs">
        {failed?.error ? <ErrorState error={failed.error} onRetry={failed.refetch} /> : <Loading />}
      </Card>
    );
  }
  if (!second || second.index === first.index) {
    return (
      <Card title="What it holds" note={portfolioName(first)}>
        <NameLists nameOf={describer(entriesIn(first))} lists={[["Projects", first.projects]]} />
        {second && <Hint>A and B are the same portfolio. Pick another to compare it with.</Hint>}
        <Row>
          <AdoptButton phase={phase} portfolio={first}>
            Decide on it
          </AdoptButton>
        </Row>
      </Card>
    );
  }

  const [inA, inB] = [entriesIn(first), entriesIn(second)];
  const { leaving, entering, changed } = differences(inA, inB);
  const shared = first.projects.length - leaving.length;
  const aspects = aspectsOf(phase).filter(({ of }) => of(first) !== of(second));
  const side = (letter: string, portfolio: Portfolio) => ({
    key: letter,
    header: `${letter} · ${portfolioName(portfolio)}`,
    numeric: true,
    cell: ({ of }: Aspect) => of(portfolio),
  });
  return (
    <Card title="What differs" note={`A and B share ${formatCount(shared, "project")}`}>
      <NameLists
        nameOf={describer(inB, inA)}
        lists={[
          ["Only in A", leaving],
          ["Only in B", entering],
          ["Changed in B", changed],
        ]}
      />
      {aspects.length === 0 ? (
        <Hint>As shown, their figures are the same.</Hint>
      ) : (
        <div className={styles.aspects}>
          <Table
            label="A and B side by side"
            rows={aspects}
            rowKey={({ key }) => key}
            columns={[
              { key: "name", header: "Measure", cell: (aspect) => <AspectName {...{ aspect }} /> },
              side("A", first),
              side("B", second),
            ]}
          />
        </div>
      )}
      <Row>
        <AdoptButton phase={phase} portfolio={first}>
          Decide on A
        </AdoptButton>
        <AdoptButton phase={phase} portfolio={second}>
          Decide on B
        </AdoptButton>
      </Row>
    </Card>
  );
}

interface Aspect {
  key: string;
  name: string;
  unit?: string | null;
  of: (portfolio: Portfolio) => string;
}

function aspectsOf({ model, result }: SolvedPhase): Aspect[] {
  return [
    { key: "size", name: "Projects", of: ({ size }) => formatNumber(size) },
    { key: "value", name: "Value", of: formatValueRange },
    {
      key: "regret",
      name: "Greatest regret",
      of: (each) => formatRegret(each, hasExactRegrets(result)),
    },
    ...(model.resources ?? []).flatMap((resource) => costAspects(model, resource)),
    ...model.criteria.map((criterion) => ({
      key: `totals.${criterion.id}`,
      name: labelOf(criterion),
      unit: criterion.unit,
      of: (each: Portfolio) => formatTotal(criterion, each),
    })),
  ];
}

/** What the budget counts, then any other end of the range. Two ranges do not fit side by side. */
function costAspects(model: Model, resource: Resource): Aspect[] {
  const aspect = (column: "costs" | "costs_low" | "costs_high", name: string) => ({
    key: `${column}.${resource.id}`,
    name,
    of: (each: Portfolio) => formatAmount(each[column][resource.id] ?? 0, resource.unit),
  });
  const ends = hasCostRanges(model, resource) ? (["low", "high"] as const) : [];
  return [
    aspect("costs", countedLabel(model, resource)),
    ...ends
      .filter((end) => end !== fitOf(resource))
      .map((end) => aspect(`costs_${end}`, `${labelOf(resource)}, ${FIT_WORDS[end]}`)),
  ];
}

function AspectName({ aspect }: { aspect: Aspect }) {
  return (
    <span className={styles.stacked}>
      {aspect.name} <small>{aspect.unit}</small>
    </span>
  );
}
