import { ArrowLeft } from "lucide-react";
import { useMemo } from "react";
import { useBands } from "@/api/queries";
import type { PhaseSummary } from "@/api/types";
import { BandLegend, Bands } from "@/charts/Bands";
import { layOut } from "@/charts/columnLayout";
import { BudgetTable, Totals } from "@/charts/Totals";
import { Headline } from "@/features/phases/Headline";
import { MakeCurrent } from "@/features/phases/MakeCurrent";
import { PhaseState } from "@/features/phases/PhaseState";
import { alignProjects, type Band, bandsOf, columnsOf, hasUnproven } from "@/model/bands";
import { isLargeProgramme } from "@/model/contested";
import { labeller } from "@/model/labels";
import { hasSplit, isFinal, phaseOptions } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { workshopPath } from "@/shell/paths";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Select } from "@/ui/inputs";
import { Hint, Page, Row } from "@/ui/layout";
import { EmptyState, ErrorState } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import styles from "../workshop.module.css";
import { Differences } from "./Differences";

/** Two phases side by side. */
export function CompareScreen() {
  const session = useOpenSession();
  const [beforeNumber, setBefore] = useSearchSetting("before");
  const [afterNumber, setAfter] = useSearchSetting("after");
  const find = (number: unknown) => session.phases.find((each) => each.number === Number(number));
  const after = find(afterNumber ?? session.current);
  const before = find(beforeNumber ?? after?.parent);

  const query = useBands(session.id);
  const [first, second] = [before?.number, after?.number];
  const { bands, columns, layout } = useMemo(() => {
    const all = query.data ?? { projects: [], bands: [] };
    const every = bandsOf(all);
    const pair = [...new Set([first, second])].flatMap((wanted) =>
      every.filter(({ number, result }) => result && number === wanted),
    );
    const ordered = alignProjects(columnsOf(all, pair), pair, first);
    const folded = isLargeProgramme(ordered.length);
    return { bands: pair, columns: ordered, layout: layOut(ordered, pair[0]?.result, { folded }) };
  }, [query.data, first, second]);

  const back = (
    <ButtonLink to={workshopPath(session.id)}>
      <ArrowLeft /> Back to the workshop
    </ButtonLink>
  );
  return (
    <Page title={`Compare phases · ${session.name}`}>
      {before && after ? (
        <>
          <Row>{back}</Row>
          <div className={styles.pair}>
            <Side label="Before" phase={before} other={after} bands={bands} onChoose={setBefore} />
            <Side label="After" phase={after} other={before} bands={bands} onChoose={setAfter} />
          </div>
          {hasSplit(before) && hasSplit(after) && (
            <Differences
              {...{ before, after, bands }}
              nameOf={labeller(query.data?.projects ?? [])}
            />
          )}
          <Card
            title="Core indexes"
            note={`projects in the order of phase ${before.number}`}
            actions={<BandLegend columns={columns} unproven={bands.some(hasUnproven)} />}
          >
            {query.error && <ErrorState error={query.error} onRetry={query.refetch} />}
            <Bands {...{ columns, bands, layout }} barHeight={6} />
          </Card>
        </>
      ) : (
        <Card>
          <EmptyState title="There are no two such phases to compare" action={back} />
        </Card>
      )}
    </Page>
  );
}

interface SideProps {
  label: string;
  phase: PhaseSummary;
  other: PhaseSummary;
  bands: Band[];
  onChoose: (number: string) => void;
}

function Side({ label, phase, other, bands, onChoose }: SideProps) {
  const { phases, current } = useOpenSession();
  const result = bands.find(({ number }) => number === phase.number)?.result;
  const [outline, beside] = [phase.outline, hasSplit(other) ? other.outline : null];
  return (
    <Card label={label}>
      <div className={styles.sideHeading}>
        <Select
          label={`Phase ${label.toLowerCase()}`}
          value={String(phase.number)}
          options={phaseOptions(phases)}
          onChange={onChoose}
        />
        {phase.number === current ? <Hint>Current</Hint> : <MakeCurrent phase={phase} />}
      </div>
      {outline?.too_early && <Headline outline={outline} />}
      {outline && hasSplit(phase) && (
        <>
          <Totals {...{ outline, beside, result }} />
          <BudgetTable {...{ outline, beside }} />
        </>
      )}
      {!isFinal(phase) && <PhaseState phase={phase} />}
    </Card>
  );
}
