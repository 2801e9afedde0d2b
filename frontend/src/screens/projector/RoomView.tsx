import { type ComponentProps, useMemo } from "react";
import { useProgress } from "@/api/live";
import type { Bands as Room, Schemas } from "@/api/types";
import { BandLegend, Bands } from "@/charts/Bands";
import { layOut } from "@/charts/columnLayout";
import { BudgetTable, Totals } from "@/charts/Totals";
import { Headline } from "@/features/phases/Headline";
import { alignProjects, bandsOf, columnsOf, hasUnproven } from "@/model/bands";
import { isLargeProgramme, projectorList, withNumbers } from "@/model/contested";
import { hasSplit, isFinal, isSearching, lineTo } from "@/model/phases";
import { EmptyState, Progress } from "@/ui/states";
import { TOO_EARLY } from "@/ui/status";
import { ProjectList } from "./ProjectList";
import styles from "./projector.module.css";
import { useFittedBars } from "./useFittedBars";

/** The last phases that fit. With two, the room sees what its latest statement did. */
const BANDS_SHOWN = 2;

/** The current phase, or the last result while the current phase has none. */
export function RoomView({ sessionId, room }: { sessionId: string; room: Room }) {
  const { tip, outline, result, costs, ...chart } = useMemo(() => arrange(room), [room]);

  if (!tip) {
    return (
      <EmptyState title="Welcome">The results appear here once the projects are in.</EmptyState>
    );
  }
  const progress = !isFinal(tip) && <PhaseProgress sessionId={sessionId} phase={tip} />;
  if (tip.outline?.too_early) return <EmptyState title={TOO_EARLY} action={progress} />;
  if (!outline || !result) return <EmptyState title="No result yet" action={progress} />;
  const unproven = chart.bands.some(hasUnproven);
  const widths = chart.layout.byCost ? " Width is cost." : "";
  return (
    <div className={styles.room}>
      <div className={styles.answer}>
        <Headline outline={outline} />
      </div>
      <div className={styles.chart}>
        <section aria-label="Totals">
          <Totals plain {...{ outline, result }} layout={chart.layout} />
        </section>
        <FittedBands plain {...chart} />
        <div className={styles.caption}>
          {progress || <p>Height is the share of the portfolios with the project.{widths}</p>}
          <BandLegend plain unproven={unproven} columns={chart.columns} />
        </div>
        <BudgetTable outline={outline} />
      </div>
      <ProjectList {...{ room, result, costs }} unit={outline.spending[0]?.unit} />
    </div>
  );
}

/** A large programme has its newest band first, folded and by cost, and the one before as a strip. */
function arrange(room: Room) {
  const line = lineTo(room.bands, room.current);
  const solved = bandsOf({ ...room, bands: line }).filter((band) => band.result);
  const shown = solved.slice(-BANDS_SHOWN);
  const [outline, result] = [line.findLast(hasSplit)?.outline, shown.at(-1)?.result];
  const resource = outline?.spending[0]?.resource;
  const costs = new Map(
    resource === undefined ? [] : room.projects.map(({ id, costs }) => [id, costs[resource] ?? 0]),
  );
  const present = columnsOf(room, shown).map((each) => ({ ...each, cost: costs.get(each.id) }));
  const large = isLargeProgramme(present.length);
  const listed = result ? projectorList(result, costs, room) : [];
  const columns = alignProjects(withNumbers(present, listed), solved);
  const layout = layOut(columns, result, { folded: large, byCost: large && costs.size > 0 });
  const bands = large
    ? shown.toReversed().map((band, age) => ({ ...band, brief: age === 0, compact: age > 0 }))
    : shown;
  return { tip: line.at(-1), outline, result, costs, columns, layout, bands };
}

/** Nobody scrolls a projector, so the bars take the height that is left. */
function FittedBands(props: ComponentProps<typeof Bands>) {
  const [attach, barHeight] = useFittedBars(props.bands.filter(({ compact }) => !compact).length);
  return (
    <section ref={attach} className={styles.bands} aria-label="Bars">
      <Bands {...props} barHeight={barHeight} />
    </section>
  );
}

function PhaseProgress({ sessionId, phase }: { sessionId: string; phase: Schemas["Band"] }) {
  const fraction = useProgress(sessionId, phase)?.fraction ?? 0;
  const searching = isSearching(phase);

  return (
    <div className={styles.news} role="status">
      <strong>
        Phase {phase.number} {stateInWords(phase)}
      </strong>
      {searching && <Progress label={`Search of phase ${phase.number}`} fraction={fraction} />}
    </div>
  );
}

function stateInWords(phase: Schemas["Band"]): string {
  if (isSearching(phase)) return "is being worked out";
  if (phase.state === "failed") return "has no result";
  return phase.outline?.too_early ? "needs a longer search" : "was cancelled";
}
