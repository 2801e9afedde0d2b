import clsx from "clsx";
import { type ReactNode, useMemo, useState } from "react";
import { type Band, type BandProject, summarise } from "@/model/bands";
import { useMeasure } from "@/ui/hooks";
import { BandCursor, type Cursor } from "./BandCursor";
import { BandPlot, plotExtent } from "./BandPlot";
import styles from "./Bands.module.css";
import { frameFor } from "./bandGeometry";
import { ProjectAxis, projectLabels } from "./ProjectAxis";

const COMPACT_HEIGHT = 14;

export interface ShownBand extends Band {
  /** A thin strip, for a phase long past. */
  compact?: boolean;
  /** Controls at the end of the heading. */
  actions?: ReactNode;
  /** Under the heading: a search's progress, or why there is no result. */
  notice?: ReactNode;
}

interface BandsProps {
  /** In order: see alignProjects. */
  columns: readonly BandProject[];
  bands: readonly ShownBand[];
  /** Of a core bar, in em. The whole chart follows the font size of its container. */
  barHeight?: number;
  onSelect?: (projectId: string) => void;
}

/** A band of core indexes for each phase, with each project in the same column throughout. */
export function Bands({ columns, bands, barHeight = 7, onSelect }: BandsProps) {
  const [attach, measure] = useMeasure();
  const [cursor, setCursor] = useState<Cursor | null>(null);
  const layout = useMemo(() => {
    if (!measure) return null;
    const frame = frameFor(columns.length, measure.width, measure.fontSize);
    return { frame, labels: projectLabels(columns, frame), fontSize: measure.fontSize };
  }, [columns, measure]);
  const lowest = bands.findLast((band) => band.result);

  function plot(band: ShownBand) {
    const { result, compact } = band;
    if (!layout || !result) return null;
    const { frame, labels, fontSize } = layout;
    const height = Math.round(compact ? COMPACT_HEIGHT * frame.unit : barHeight * fontSize);
    const extent = plotExtent(frame, height, compact);
    const labelled = band === lowest;
    return (
      <BandCursor
        {...{ columns, frame, result, cursor, onSelect }}
        band={band.number}
        onMove={setCursor}
      >
        <svg width="100%" height={extent + (labelled ? labels.height : 0)} aria-hidden="true">
          <BandPlot {...{ result, columns, frame, height, compact }} />
          {labelled && (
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
            {band.result && <span className={styles.summary}>{summarise(band.result)}</span>}
            {band.actions}
          </div>
          {band.notice && <div className={styles.notice}>{band.notice}</div>}
          {plot(band)}
        </li>
      ))}
    </ol>
  );
}

/** The key to the triangles, and to the hatching while some status is `unproven`. */
export function BandLegend({ unproven }: { unproven?: boolean }) {
  return (
    <ul className={styles.legend} aria-label="Key">
      {unproven && <li className={styles.unproven}>not proven</li>}
      <li className={styles.maximin}>maximin</li>
      <li className={styles.minimaxRegret}>minimax regret</li>
    </ul>
  );
}
