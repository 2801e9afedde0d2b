import { useMemo, useState } from "react";
import { useBands } from "@/api/queries";
import type { PhaseSummary, SolvedPhase } from "@/api/types";
import { BandLegend, Bands, type ShownBand } from "@/charts/Bands";
import { BudgetTable, Totals } from "@/charts/Totals";
import { Headline } from "@/features/phases/Headline";
import { PhaseState } from "@/features/phases/PhaseState";
import { ResultNotices } from "@/features/phases/ResultNotices";
import { SearchLonger } from "@/features/phases/SearchLonger";
import { useWithdraw } from "@/features/phases/withdrawals";
import { gapsInWords } from "@/features/phases/wording";
import { agendaOf } from "@/model/agenda";
import { alignProjects, bandsOf, columnsOf, hasUnproven } from "@/model/bands";
import { firstCosts, isLargeProgramme, toDiscuss, withNumbers } from "@/model/contested";
import { formatCosts } from "@/model/labels";
import { hasSplit, isFinal, isSearching } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Help } from "@/ui/Help";
import { useDebounced, useWindowHeight } from "@/ui/hooks";
import { Hint, Row } from "@/ui/layout";
import { ErrorState, Loading } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import styles from "../workshop.module.css";
import { BandsTable } from "./BandsTable";
import { BandsToolbar } from "./BandsToolbar";
import { barHeightFor, fold } from "./folding";
import { PhaseMenu } from "./PhaseMenu";
import { useColumnView } from "./useColumnView";

/** A wait shorter than this needs no remark, which would only make the page jump. */
const QUICK_ANSWER = 1_500;

interface BandsCardProps {
  line: PhaseSummary[];
  /** The latest phase of the line that has a result. */
  solved: SolvedPhase | null;
  onSelect: (projectId: string) => void;
}

/** The answer in a sentence, the totals, and under them the bands. */
export function BandsCard({ line, solved, onSelect }: BandsCardProps) {
  const session = useOpenSession();
  const query = useBands(session.id);
  const [view] = useSearchSetting("view");
  const [order] = useSearchSetting("order");
  const [unfolded, setUnfolded] = useState(false);
  const windowHeight = useWindowHeight();

  const numbers = line.map(({ number }) => number).join();
  const [model, latest] = [solved?.model, solved?.result];
  const { bands, ordered } = useMemo(() => {
    const all = query.data ?? { projects: [], bands: [] };
    const onLine = bandsOf(all).filter(({ number }) => numbers.split(",").includes(String(number)));
    const costs = model ? firstCosts(model) : new Map<string, number>();
    const details = new Map(model?.projects.map((each) => [each.id, formatCosts(each, model)]));
    const columns = columnsOf(all, onLine).map((each) => ({
      ...each,
      detail: details.get(each.id),
      cost: costs.get(each.id),
    }));
    const hasNumbers = model && latest && isLargeProgramme(latest.projects.length);
    const listed = hasNumbers ? toDiscuss(latest, costs, agendaOf(model)) : [];
    return {
      bands: onLine,
      ordered: alignProjects(withNumbers(columns, listed), onLine, Number(order)),
    };
  }, [query.data, numbers, order, model, latest]);
  const leading =
    bands.find(({ number, result }) => result && number === Number(order)) ??
    bands.findLast(({ result }) => result);
  const columnView = useColumnView(ordered, leading);

  const { large, columns, layout } = columnView;
  const answered = line.findLast(hasSplit);
  const tip = line.at(-1);
  const newest = line.findLast(({ outline }) => outline)?.outline;
  const early = newest?.too_early && newest;
  const gaps = latest && !early && gapsInWords(latest).join(" ");
  const aligned = view !== "table" && leading?.number === answered?.number && columns === ordered;

  const folded = fold(line, leading?.number, unfolded, large ? answered?.number : undefined);
  const shown = folded.map(({ phase, compact }): ShownBand => {
    const result = bands.find(({ number }) => number === phase.number)?.result ?? null;
    return {
      number: phase.number,
      label: phase.label,
      result,
      compact,
      brief: large && !early && phase === answered,
      actions: <PhaseMenu phase={phase} />,
      notice: !isFinal(phase) && <PhaseState phase={phase} brief />,
    };
  });
  const hidden = line.length - shown.length;
  const counted = solved?.result.exact === false ? "found" : "non-dominated";
  const certainty = solved && (solved.result.exact ? " · exact" : " · estimate");

  const earlier = (hidden > 0 || unfolded) && (
    <Hint>
      <Button variant="link" onClick={() => setUnfolded(!unfolded)}>
        {unfolded ? "Hide the earlier phases" : `Show ${formatCount(hidden, "earlier phase")}`}
      </Button>
    </Hint>
  );

  return (
    <Card label="Result">
      {early && <Headline outline={early} />}
      {early && tip && <SearchLonger phase={tip} />}
      {!early && answered?.outline && (
        <>
          <Headline outline={answered.outline} margin={officialMargin(solved)} />
          <section aria-label="Totals">
            <Totals outline={answered.outline} result={latest} layout={aligned ? layout : null} />
            <AsOf answered={answered} tip={tip ?? answered} />
          </section>
        </>
      )}
      <section aria-label="Core index by phase" className={styles.chart}>
        {solved && <Notices phase={solved} />}
        {query.isPending && <Loading />}
        {!query.data && query.error && <ErrorState error={query.error} onRetry={query.refetch} />}
        {view === "table" &&
          line.filter(isSearching).map((phase) => <PhaseState key={phase.number} phase={phase} />)}
        {query.data && view === "table" && (
          <BandsTable
            projects={columnView.filtered}
            findable={model?.projects ?? []}
            {...{ bands, leading, onSelect }}
          />
        )}
        {query.data && view !== "table" && (
          <div>
            {!large && earlier}
            <Bands
              {...{ columns, layout, onSelect }}
              bands={large ? shown.toReversed() : shown}
              barHeight={barHeightFor(folded, windowHeight)}
            />
            {large && earlier}
          </div>
        )}
        {(answered || !early) && (
          <Row spread>
            <Hint>
              Core index: the share of {counted} portfolios with the project{certainty}{" "}
              <BandsHelp />
            </Hint>
            {view !== "table" && (
              <BandLegend unproven={bands.some(hasUnproven)} columns={columns} />
            )}
          </Row>
        )}
        {!early && answered?.outline && <BudgetTable outline={answered.outline} />}
        {gaps && <Hint>{gaps}</Hint>}
        {tip && !early && <SearchLonger phase={tip} />}
        {query.data && <BandsToolbar {...{ bands, leading, columnView }} />}
      </section>
    </Card>
  );
}

/** The margin of the official weights, if they are all that is said about the weights. */
function officialMargin(phase: SolvedPhase | null): number | undefined {
  const alone = phase?.statements.every(({ id }) => phase.official?.statements.includes(id));
  return alone ? phase?.official_weights?.percent : undefined;
}

/** While the newest phase has no result, the last result stays on the screen. */
function AsOf({ answered, tip }: { answered: PhaseSummary; tip: PhaseSummary }) {
  const stopped = tip.state === "failed" || tip.state === "cancelled";
  const behind = answered !== tip;
  const longBehind = useDebounced(behind, QUICK_ANSWER);
  if (!behind || !(stopped || longBehind)) return null;
  return (
    <Hint>
      As of phase {answered.number}. Phase {tip.number} has no result{stopped ? "" : " yet"}.
    </Hint>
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
        The triangles mark two cautious choices. Maximin has the best worst case. The recommended
        one (minimax regret) can fall least far behind any other portfolio.
      </p>
      <p>A hatched bar is not proven: it holds so far in an estimate, or the room chose it.</p>
    </Help>
  );
}
