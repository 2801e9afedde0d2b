import { type ComponentProps, useMemo } from "react";
import { useProgress } from "@/api/live";
import type { Bands as Room, Schemas } from "@/api/types";
import { BandLegend, Bands } from "@/charts/Bands";
import { Totals } from "@/charts/Totals";
import { alignProjects, bandsOf, columnsOf } from "@/model/bands";
import { isSearching, lineTo } from "@/model/phases";
import { EmptyState, Progress } from "@/ui/states";
import { ProjectList } from "./ProjectList";
import styles from "./projector.module.css";
import { useFittedBars } from "./useFittedBars";

/** The last phases that fit. With two, the room sees what its latest statement did. */
const BANDS_SHOWN = 2;

/** The current phase, or the last result while the current phase has none. */
export function RoomView({ sessionId, room }: { sessionId: string; room: Room }) {
  const { line, bands, columns } = useMemo(() => {
    const phases = lineTo(room.bands, room.current);
    const solved = bandsOf({ ...room, bands: phases }).filter(({ result }) => result);
    const shown = solved.slice(-BANDS_SHOWN);
    return { line: phases, bands: shown, columns: alignProjects(columnsOf(room, shown), solved) };
  }, [room]);
  const [tip, result] = [line.at(-1), bands.at(-1)?.result];
  const answered = line.findLast(({ outline }) => outline);

  if (!tip) {
    return (
      <EmptyState title="Welcome">The results appear here once the projects are in.</EmptyState>
    );
  }
  const news = tip.state !== "done" && <PhaseChanges sessionId={sessionId} phase={tip} />;
  if (!answered?.outline || !result) return <EmptyState title="No result yet" action={news} />;
  const unproven = bands.some((band) => band.result?.exact === false);
  return (
    <div className={styles.room}>
      <section className={styles.totals} aria-label="Totals">
        <Totals outline={answered.outline} result={result} />
      </section>
      <section className={styles.chart} aria-label="Core index by phase">
        <div className={styles.caption}>
          {news || <p>Share of the portfolios that contain each project</p>}
          <BandLegend unproven={unproven} />
        </div>
        <FittedBands {...{ columns, bands }} />
      </section>
      <ProjectList {...{ room, result }} />
    </div>
  );
}

/** Nobody scrolls a projector, so the bars take the height that is left. */
function FittedBands({ columns, bands }: ComponentProps<typeof Bands>) {
  const [attach, barHeight] = useFittedBars(bands.length);
  return (
    <div ref={attach} className={styles.bands}>
      <Bands {...{ columns, bands, barHeight }} />
    </div>
  );
}

function PhaseChanges({ sessionId, phase }: { sessionId: string; phase: Schemas["Band"] }) {
  const fraction = useProgress(sessionId, phase)?.fraction ?? 0;
  const searching = isSearching(phase);
  const ending = phase.state === "failed" ? "has no answer" : "was stopped";
  return (
    <div className={styles.news} role="status">
      <strong>
        Phase {phase.number} {searching ? "is being worked out" : ending}
      </strong>
      {searching && <Progress label={`Search of phase ${phase.number}`} fraction={fraction} />}
    </div>
  );
}
