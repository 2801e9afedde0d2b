import clsx from "clsx";
import { type ReactNode, useMemo, useState } from "react";
import { type Band, type BandProject, summarise } from "@/model/bands";
import { useMeasure } from "@/ui/hooks";
import { BandCursor, type Cursor } from "./BandCursor";
import { BandPlot, plotExtent } from "./BandPlot";
import styles from "./Bands.module.css";
import { frameFor } from "./bandGeometry";
import { type Layout, layOut } from "./columnLayout";
import { ProjectAxis, projectLabels } from "./ProjectAxis";

const COMPACT_HEIGHT = 14;

export interface ShownBand extends Band {
  /** A thin strip, for a phase long past. */
  compact?: boolean;
  /** Its totals stand above it, so its heading does not repeat them. */
  brief?: boolean;
  /** Controls at the end of the heading. */
  actions?: ReactNode;
  /** Under the heading: a search's progress, or why there is no result. */
  notice?: ReactNode;
}

interface BandsProps {
  /** In order: see alignProjects. */
  columns: readonly BandProject[];
  bands: readonly ShownBand[];
  /** By default, all columns are equally wide. */
  layout?: Layout;
  /** Of a core bar, in em. The whole chart follows the font size of its container. */
  barHeight?: number;
  /** For the room: no term of the method, and no name cut short. */
  plain?: boolean;
  onSelect?: (projectId: string) => void;
}

/** A band of core indexes for each phase, with each project in the same column throughout. */
export function Bands({ columns, bands, layout, barHeight = 7, plain, onSelect }: BandsProps) {
  const [attach, measure] = useMeasure();
  const [cursor, setCursor] = useState<Cursor | null>(null);
  const drawing = useMemo(() => {
    if (!measure) return null;
    const frame = frameFor(layout ?? layOut(columns), measure.width, measure.fontSize);
    return { frame, labels: projectLabels(columns, frame, plain), fontSize: measure.fontSize };
  }, [columns, layout, measure, plain]);
  const solved = bands.filter((band) => band.result);
  const named = solved.find((band) => band.brief) ?? solved.at(-1);

  function plot(band: ShownBand) {
    const { result, compact } = band;
    if (!drawing || !result) return null;
    const { frame, labels, fontSize } = drawing;
    const height = Math.round(compact ? COMPACT_HEIGHT * frame.unit : barHeight * fontSize);
    const annotated = band === named;
    const drawn = { result, columns, frame, height, compact, plain, annotated };
    const extent = plotExtent(drawn);
    return (
      <BandCursor
        {...{ columns, frame, result, cursor, plain, onSelect }}
        band={band.number}
        onMove={setCursor}
      >
        <svg width="100%" height={extent + (annotated ? labels.height : 0)} aria-hidden="true">
          <BandPlot {...drawn} />
          {annotated && (
            <g transform={`translate(0 ${extent})`}>
              <ProjectAxis {...{ columns, labels, frame }} />
            </g>
          )}
        </svg>
      </BandCursor>
    );
  }

  return (
    <ol ref={attach} className={styles.bands}>
      {bands.map((band) => (
        <li key={band.number} aria-label={`Phase ${band.number}`}>
          <div className={clsx(styles.heading, band.compact && styles.compact)}>
            <span className={styles.number}>{band.number}</span>
            <span className={styles.label} title={band.label}>
              {band.label}
            </span>
            {band.result && (
              <span className={styles.summary}>{summarise(band.result, band.brief)}</span>
            )}
            {band.actions}
          </div>
          {band.notice && <div className={styles.notice}>{band.notice}</div>}
          {plot(band)}
        </li>
      ))}
    </ol>
  );
}

interface BandLegendProps {
  /** Some status is hatched. */
  unproven?: boolean;
  /** Those on the organisation's list are marked. */
  columns?: readonly BandProject[];
  /** Without the decision rules. */
  plain?: boolean;
}

/** The key to the marks and the hatching. */
export function BandLegend({ unproven, columns, plain }: BandLegendProps) {
  const listed = columns?.some((column) => column.listed);
  if (plain && !unproven && !listed) return null;
  return (
    <ul className={styles.legend} aria-label="Key">
      {unproven && <li className={styles.unproven}>not proven</li>}
      {!plain && <li className={styles.maximin}>maximin</li>}
      {!plain && <li className={styles.minimaxRegret}>recommended</li>}
      {listed && <li className={styles.listed}>our list</li>}
    </ul>
  );
}
