import type { SolvedPhase } from "@/api/types";
import { BandLegend } from "@/charts/Bands";
import { asPoint, useAudit } from "@/features/audit/queries";
import { PhaseState } from "@/features/phases/PhaseState";
import { gapsInWords } from "@/features/phases/wording";
import { phaseOptions } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { formatCount, formatNumber } from "@/ui/format";
import { Help } from "@/ui/Help";
import { Checkbox, Select, Sentence } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { ErrorState, Loading } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import styles from "./portfolios.module.css";
import { type Pair, useSample } from "./queries";
import { Scatter } from "./Scatter";
import type { View } from "./useView";

export interface BrowsingProps {
  phase: SolvedPhase;
  view: View;
  pair: Pair;
}

/** How many portfolios there are, how sure that is, and where they lie. */
export function PlotCard({ phase, view, pair }: BrowsingProps) {
  const { phases, current } = useOpenSession();
  const [, setPhase] = useSearchSetting("phase");
  const { exact, portfolio_count: count } = phase.result;
  const choosePhase = (
    <Select
      className={styles.phase}
      label="Phase"
      value={String(phase.number)}
      options={phaseOptions(phases.filter(({ outline }) => outline))}
      onChange={(number) => setPhase(Number(number) === current ? null : number)}
    />
  );
  return (
    <Card
      title={formatCount(count, "portfolio") + (exact ? "" : " found")}
      note={
        <>
          {exact ? "non-dominated · exact" : "estimate"} <PortfoliosHelp exact={exact} />
        </>
      }
      actions={choosePhase}
    >
      {phase.state !== "done" && <PhaseState phase={phase} />}
      {!exact && (
        <Notice>
          This list is incomplete, so a true regret may be greater than the one found.{" "}
          {gapsInWords(phase.result).join(" ")}
        </Notice>
      )}
      {count > 1 && <Plot {...{ phase, view, pair }} />}
      {count === 1 && exact && <p>It is the best one, whatever the true weights and scores.</p>}
    </Card>
  );
}

function Plot({ phase, view, pair }: BrowsingProps) {
  const { data: sample, error, refetch } = useSample(phase, view);
  const [askedAcross, setAcross] = useSearchSetting("across");
  const [askedUp, setUp] = useSearchSetting("up");
  const [hidden, setHidden] = useSearchSetting("list");
  const audit = useAudit(phase).asking.answer;
  const listed = audit && hidden === null ? asPoint(audit) : undefined;
  const options = view.measures;
  const find = (asked: string | null) => options.find(({ value }) => value === asked);
  const across = find(askedAcross) ?? find("value_low");
  const up = find(askedUp) ?? find("regret");
  if (error) return <ErrorState error={error} onRetry={refetch} />;
  if (!sample || !across || !up) return <Loading />;
  const { points, matching } = sample;
  return (
    <div>
      <Scatter
        {...{ points, across, up, pair, listed }}
        onPick={(index) => view.pick("B", index)}
      />
      <Row spread className={styles.toolbar}>
        <Sentence>
          Plot <Select label="Vertical axis" value={up.value} options={options} onChange={setUp} />{" "}
          against{" "}
          <Select
            label="Horizontal axis"
            value={across.value}
            options={options}
            onChange={setAcross}
          />
        </Sentence>
        {audit && (
          <Checkbox value={hidden === null} onChange={(on) => setHidden(on ? null : "hidden")}>
            Show our list
          </Checkbox>
        )}
        <BandLegend />
      </Row>
      {listed && !audit?.feasible && <Hint>Our list breaks a budget or a rule.</Hint>}
      {listed && !audit?.regret_proven && <Hint>Our list’s regret is a ceiling.</Hint>}
      {points.length < matching && (
        <Hint>
          The plot shows a random {formatNumber(points.length)} of the {formatNumber(matching)}.
        </Hint>
      )}
    </div>
  );
}

function PortfoliosHelp({ exact }: { exact: boolean }) {
  return (
    <Help topic="Reading the portfolios">
      <p>
        A portfolio is a set of projects that keeps to the budgets and rules. It is listed here if
        no other is sure to be better, given what the room has said.{" "}
        {!exact &&
          "An estimate lists only those that it found, and for which it found none better."}
      </p>
      <p>
        Its value adds up the projects’ weighted scores: a project that is best on every criterion
        is worth 1. Its greatest regret is the most that it could fall behind the best portfolio.
      </p>
      <p>Click a dot, or A and B in the list, to compare two portfolios.</p>
    </Help>
  );
}
