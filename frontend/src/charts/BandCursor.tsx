import clsx from "clsx";
import type { KeyboardEvent, MouseEvent, ReactNode } from "react";
import {
  type BandProject,
  type BandResult,
  indexInWords,
  levelInWords,
  optionShares,
  standingInWords,
} from "@/model/bands";
import { StatusBadge } from "@/ui/StatusBadge";
import { statusTerm } from "@/ui/status";
import styles from "./Bands.module.css";
import { columnAt, type Frame, type Stretch } from "./bandGeometry";

/** The project being pointed at. It is marked in every band, and described in this one. */
export interface Cursor {
  band: number;
  project: string;
}

interface BandCursorProps {
  band: number;
  result: BandResult;
  columns: readonly BandProject[];
  frame: Frame;
  cursor: Cursor | null;
  onMove: (cursor: Cursor | null) => void;
  onSelect?: (projectId: string) => void;
  /** Without the paper's terms. */
  plain?: boolean;
  children: ReactNode;
}

/** Lets a pointer or the arrow keys walk along a band. */
export function BandCursor(props: BandCursorProps) {
  const { band, result, columns, frame, cursor, onMove, onSelect, plain, children } = props;
  const column = columns.findIndex(({ id }) => id === cursor?.project);
  const [project, span] = [columns[column], frame.spans[column]];

  function moveTo(target: number): BandProject | undefined {
    const found = columns[Math.min(Math.max(target, 0), columns.length - 1)];
    if (found && (found !== project || cursor?.band !== band)) onMove({ band, project: found.id });
    return found;
  }

  function point(event: MouseEvent): BandProject | undefined {
    const across = event.clientX - event.currentTarget.getBoundingClientRect().left;
    return moveTo(columnAt(frame, across));
  }

  function press(event: KeyboardEvent) {
    const targets: Record<string, number> = {
      ArrowLeft: column - 1,
      ArrowRight: column + 1,
      PageDown: column - 10,
      PageUp: column + 10,
      Home: 0,
      End: columns.length - 1,
    };
    const target = targets[event.key];
    if (target !== undefined) moveTo(target);
    else if (event.key === "Escape") onMove(null);
    else if (project && ["Enter", " "].includes(event.key)) onSelect?.(project.id);
    else return;
    event.preventDefault();
  }

  return (
    <div
      className={clsx(styles.plot, onSelect && styles.selectable)}
      role="slider"
      tabIndex={0}
      aria-label={`Core indexes in phase ${band}`}
      aria-valuemin={1}
      aria-valuemax={columns.length}
      aria-valuenow={Math.max(column, 0) + 1}
      aria-valuetext={project && inWords(project, result)}
      onPointerMove={point}
      onPointerLeave={() => onMove(null)}
      onFocus={(event) => event.target.matches(":focus-visible") && moveTo(column)}
      onBlur={(event) => event.relatedTarget?.role !== "slider" && onMove(null)}
      onKeyDown={press}
      onClick={(event) => {
        const clicked = point(event);
        if (clicked) onSelect?.(clicked.id);
      }}
    >
      {children}
      {span && <span className={styles.cursor} style={{ left: span.left, width: span.width }} />}
      {project && span && cursor?.band === band && (
        <Tooltip {...{ project, result, frame, span, plain }} />
      )}
    </div>
  );
}

function inWords(project: BandProject, result: BandResult): string {
  const standing = result.projects.find(({ id }) => id === project.id);
  if (!standing) return `${project.label}: not in this phase`;
  const index = indexInWords(standing, result.exact);
  const listed = project.listed ? "on our list, " : "";
  return `${project.label}: ${standingInWords(standing, project.options)}, ${listed}core index ${index}`;
}

interface TooltipProps {
  project: BandProject;
  result: BandResult;
  frame: Frame;
  span: Stretch;
  plain?: boolean;
}

function Tooltip({ project, result, frame, span, plain }: TooltipProps) {
  const standing = result.projects.find(({ id }) => id === project.id);
  const [before, after] = [span.left, frame.width - span.left - span.width];
  // Beside a very wide bar there is no room, so it lies over the bar.
  const clear = Math.min(span.width, frame.width / 4) + 8;
  const side = before < after ? { left: before + clear } : { right: after + clear };
  const rules = [
    result.maximin.projects.includes(project.id) && "maximin",
    result.minimax_regret.projects.includes(project.id) && "recommended",
  ].filter(Boolean);
  return (
    <div className={styles.tooltip} style={side}>
      <strong>{project.label}</strong>
      <p>
        {[project.label !== project.id && project.id, project.detail].filter(Boolean).join(" · ")}
      </p>
      {standing ? (
        <div>
          <StatusBadge {...standing} level={levelInWords(standing, project.options)} />{" "}
          {!plain && `· ${statusTerm(standing.status, standing.proven, standing.chosen)} `}·{" "}
          {indexInWords(standing, result.exact)}
        </div>
      ) : (
        <p>Not in this phase</p>
      )}
      {standing?.options?.some(({ status }) => status === "borderline") && (
        <p>{optionShares(standing, project.options, result.exact)}</p>
      )}
      {project.listed && <p>On our list</p>}
      {!plain && rules.length > 0 && <p>Chosen by {rules.length > 1 ? "both rules" : rules[0]}</p>}
    </div>
  );
}
