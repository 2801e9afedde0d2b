import { ArrowLeft } from "lucide-react";
import { useMemo } from "react";
import { useBands } from "@/api/queries";
import type { PhaseSummary } from "@/api/types";
import { BandLegend, Bands } from "@/charts/Bands";
import { BudgetTable, Totals } from "@/charts/Totals";
import { MakeCurrent } from "@/features/phases/MakeCurrent";
import { PhaseState } from "@/features/phases/PhaseState";
import { alignProjects, type Band, bandsOf, columnsOf } from "@/model/bands";
import { labeller } from "@/model/labels";
import { phaseOptions } from "@/model/phases";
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
  const { bands, columns } = useMemo(() => {
    const all = query.data ?? { projects: [], bands: [] };
    const every = bandsOf(all);
    const pair = [...new Set([first, second])].flatMap((wanted) =>
      every.filter(({ number }) => number === wanted),
    );
    return { bands: pair, columns: alignProjects(columnsOf(all, pair), pair, first) };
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
          {before.outline && after.outline && (
            <Differences
              {...{ before, after, bands }}
              nameOf={labeller(query.data?.projects ?? [])}
            />
          )}
          <Card
            title="Core indexes"
            note={`projects in the order of phase ${before.number}`}
            actions={
              <BandLegend
                columns={columns}
                unproven={bands.some(({ result }) => result?.exact === false)}
              />
            }
          >
            {query.error && <ErrorState error={query.error} onRetry={query.refetch} />}
            <Bands {...{ columns, bands }} barHeight={6} />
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
      {phase.outline && <Totals outline={phase.outline} beside={other.outline} result={result} />}
      {phase.outline && <BudgetTable outline={phase.outline} beside={other.outline} />}
      {phase.state !== "done" && <PhaseState phase={phase} />}
    </Card>
  );
}
