import { useMemo, useState } from "react";
import { useBands } from "@/api/queries";
import type { PhaseSummary, SolvedPhase } from "@/api/types";
import { BandLegend, Bands, type ShownBand } from "@/charts/Bands";
import { PhaseState } from "@/features/phases/PhaseState";
import { ResultNotices } from "@/features/phases/ResultNotices";
import { useWithdraw } from "@/features/phases/withdrawals";
import { alignProjects, bandsOf, columnsOf } from "@/model/bands";
import { formatCosts } from "@/model/labels";
import { isSearching } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Help } from "@/ui/Help";
import { useWindowHeight } from "@/ui/hooks";
import { Hint } from "@/ui/layout";
import { ErrorState, Loading } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { BandsTable } from "./BandsTable";
import { BandsToolbar } from "./BandsToolbar";
import { EstimateNote } from "./EstimateNote";
import { barHeightFor, fold } from "./folding";
import { PhaseMenu } from "./PhaseMenu";
import { useColumnView } from "./useColumnView";

interface BandsCardProps {
  line: PhaseSummary[];
  /** The latest phase of the line that has a result. */
  solved: SolvedPhase | null;
  onSelect: (projectId: string) => void;
}

export function BandsCard({ line, solved, onSelect }: BandsCardProps) {
  const session = useOpenSession();
  const query = useBands(session.id);
  const [view] = useSearchSetting("view");
  const [order] = useSearchSetting("order");
  const [unfolded, setUnfolded] = useState(false);
  const windowHeight = useWindowHeight();

  const numbers = line.map(({ number }) => number).join();
  const model = solved?.model;
  const { bands, ordered } = useMemo(() => {
    const all = query.data ?? { projects: [], bands: [] };
    const onLine = bandsOf(all).filter(({ number }) => numbers.split(",").includes(String(number)));
    const costs = new Map(model?.projects.map((each) => [each.id, formatCosts(each, model)]));
    const columns = columnsOf(all, onLine).map((each) => ({ ...each, detail: costs.get(each.id) }));
    return { bands: onLine, ordered: alignProjects(columns, onLine, Number(order)) };
  }, [query.data, numbers, order, model]);
  const leading =
    bands.find(({ number, result }) => result && number === Number(order)) ??
    bands.findLast(({ result }) => result);
  const columnView = useColumnView(ordered, leading);

  const folded = fold(line, leading?.number, unfolded);
  const shown = folded.map(({ phase, compact }): ShownBand => {
    const result = bands.find(({ number }) => number === phase.number)?.result ?? null;
    return {
      number: phase.number,
      label: phase.label,
      result,
      compact,
      actions: <PhaseMenu phase={phase} />,
      notice: phase.state !== "done" && <PhaseState phase={phase} brief />,
    };
  });
  const hidden = line.length - shown.length;
  const estimated = bands.some(({ result }) => result && !result.exact);
  const counted = solved?.result.exact === false ? "found" : "non-dominated";
  const certainty = solved && (solved.result.exact ? " · exact" : " · estimate");

  return (
    <Card
      title="Core index by phase"
      note={
        <>
          share of {counted} portfolios with the project{certainty} <BandsHelp />
        </>
      }
      actions={view !== "table" && <BandLegend unproven={estimated} />}
    >
      {solved && <Notices phase={solved} />}
      {query.isPending && <Loading />}
      {!query.data && query.error && <ErrorState error={query.error} onRetry={query.refetch} />}
      {view === "table" &&
        line.filter(isSearching).map((phase) => <PhaseState key={phase.number} phase={phase} />)}
      {query.data && view === "table" && (
        <BandsTable projects={columnView.filtered} {...{ bands, leading, onSelect }} />
      )}
      {query.data && view !== "table" && (
        <div>
          {(hidden > 0 || unfolded) && (
            <Hint>
              <Button variant="link" onClick={() => setUnfolded(!unfolded)}>
                {unfolded
                  ? "Fold the earlier phases"
                  : `Show ${formatCount(hidden, "earlier phase")}`}
              </Button>
            </Hint>
          )}
          <Bands
            columns={columnView.columns}
            bands={shown}
            barHeight={barHeightFor(folded, windowHeight)}
            onSelect={onSelect}
          />
        </div>
      )}
      {solved && <EstimateNote phase={solved} />}
      {query.data && <BandsToolbar {...{ bands, leading, columnView }} />}
    </Card>
  );
}

function Notices({ phase }: { phase: SolvedPhase }) {
  const withdraw = useWithdraw(phase);
  return (
    phase.outline && <ResultNotices outline={phase.outline} phase={phase} onWithdraw={withdraw} />
  );
}

function BandsHelp() {
  return (
    <Help topic="Reading the bands">
      <p>
        A portfolio is non-dominated if no other is at least as good under every weight and score
        that the room still allows, and better under some. Each column is a project.
      </p>
      <p>
        A full bar is in all those portfolios: fund it. A flat one is in none: drop it. The rest are
        worth discussing. The height is a share of portfolios, not a probability.
      </p>
      <p>
        The triangles mark two cautious choices. Maximin has the best worst case. Minimax regret can
        fall least far behind any other portfolio.
      </p>
      <p>A hatched bar is an estimate: it holds so far, but is not proven.</p>
    </Help>
  );
}
