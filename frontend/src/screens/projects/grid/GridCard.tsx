import { CircleAlert, Plus, Redo2, Trash2, Undo2 } from "lucide-react";
import { useId, useMemo, useState } from "react";
import { Button, ButtonLink, IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount, formatNumber } from "@/ui/format";
import { Help } from "@/ui/Help";
import { useMeasure } from "@/ui/hooks";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { NoMatch, ProjectFilter } from "@/ui/ProjectFilter";
import type { ProjectQuery } from "@/ui/projectQuery";
import { EmptyState } from "@/ui/states";
import { useDraft } from "../draft/useDraft";
import styles from "../projects.module.css";
import { RemovalDialog } from "../RemovalDialog";
import type { Flaws } from "../sheet/flaws";
import { removeRows } from "../sheet/options";
import { type Row, rowLabel, rowsOf } from "../sheet/rows";
import { Grid } from "./Grid";
import { OptionsMenu } from "./OptionsMenu";
import { PasteReport } from "./PasteReport";
import type { View } from "./rows";
import type { GridControl } from "./useGrid";

interface GridCardProps {
  grid: GridControl;
  flaws: Flaws;
  view: View;
  onSearch: (query: ProjectQuery) => void;
  onSort: (sort: string | null) => void;
}

export function GridCard({ grid, flaws, view, onSearch, onSort }: GridCardProps) {
  const { sheet, done, undone, locked } = useDraft();
  const [removing, setRemoving] = useState<Row[] | null>(null);
  const [measured, measure] = useMeasure();
  const statusId = useId();
  const { rows, chosenRows, project, column } = grid;
  const { projects } = sheet;
  const filter = { projects, query: view, setQuery: onSearch };
  const [first] = chosenRows;
  const allRows = useMemo(() => rowsOf(sheet), [sheet]);
  const found = rows.filter(({ of }) => !of).length;
  const flaw = project && column && flaws.cells.get(project.id)?.get(column.key);

  const actions = (
    <>
      <ProjectFilter filter={filter} within="the projects" />
      {!locked && (
        <>
          <IconButton label="Undo the last edit" busy={done.length === 0} onClick={grid.undo}>
            <Undo2 />
          </IconButton>
          <IconButton label="Redo the edit" busy={undone.length === 0} onClick={grid.redo}>
            <Redo2 />
          </IconButton>
          <IconButton
            label={`Remove ${first ? nameOf(chosenRows) : "a project"}`}
            busy={!first}
            onClick={() => setRemoving(chosenRows)}
          >
            <Trash2 />
          </IconButton>
          <OptionsMenu grid={grid} />
          <ButtonLink to="../import">Import</ButtonLink>
          <Button onClick={grid.startProject}>
            <Plus /> Add a project
          </Button>
        </>
      )}
      <GridHelp />
    </>
  );
  const count = formatNumber(projects.length);
  return (
    <Card
      title="Projects"
      note={found < projects.length ? `${formatNumber(found)} of ${count}` : count}
      actions={actions}
      className={styles.gridCard}
    >
      {grid.pasted && <PasteReport {...{ grid, flaws }} pasted={grid.pasted} />}
      {grid.lost && (
        <Notice tone="warning">
          The cell you were on ({grid.lost.name}) has been removed. Choose a cell to go on.
        </Notice>
      )}
      <div ref={measured} className={styles.ruler} />
      {measure && (
        <Grid
          key={measure.fontSize}
          rem={measure.fontSize}
          sort={view.sort}
          describedBy={statusId}
          {...{ grid, allRows, flaws, onSort }}
        />
      )}
      {projects.length === 0 && (
        <EmptyState title="No projects yet">
          Click “New project” and type, or paste rows from a spreadsheet there, with their columns
          in this order or under these headings.
        </EmptyState>
      )}
      {projects.length > 0 && rows.length === 0 && <NoMatch filter={filter} />}
      <Hint id={statusId} className={styles.status} aria-live="polite">
        {project && <b>{`${rowLabel(project)} · ${column?.title} `}</b>}
        {flaw ? (
          <span className={styles.flawed}>
            <CircleAlert /> {flaw}
          </span>
        ) : (
          (project && column?.meaning?.(project)) || (!locked && column?.advice)
        )}
      </Hint>
      {removing && (
        <RemovalDialog
          name={nameOf(removing)}
          description={noteOn(removing)}
          removal={(each) => removeRows(each, removing)}
          onRemoved={grid.leaveChosenRows}
          onClose={() => setRemoving(null)}
        />
      )}
    </Card>
  );
}

/** "Cyber", "Cyber (Gold)" or "2 projects and 1 option". A project's options go uncounted with it. */
function nameOf(rows: Row[]): string {
  const projects = rows.filter(({ of }) => !of);
  const options = looseOptions(rows);
  const [only, second] = [...projects, ...options];
  if (only && !second) return rowLabel(only);
  const counts = [
    projects.length > 0 && formatCount(projects.length, "project"),
    options.length > 0 && formatCount(options.length, "option"),
  ];
  return counts.filter(Boolean).join(" and ");
}

function noteOn(rows: Row[]): string | undefined {
  const options = looseOptions(rows);
  const [first] = options;
  if (first?.of && options.length === first.of.project.options?.length) {
    return `The project stays, with the costs and scores of ${first.name}.`;
  }
  return rows.some((row) => row.options?.length) ? "A project’s options go with it." : undefined;
}

/** The options among these rows whose project is not. */
function looseOptions(rows: Row[]): Row[] {
  const ids = new Set(rows.map(({ id }) => id));
  return rows.filter(({ of }) => of && !ids.has(of.project.id));
}

function GridHelp() {
  return (
    <Help topic="The grid">
      <p>
        It works like a spreadsheet. The arrow keys and Tab move, and Shift or a drag marks a block.
        Typing replaces a cell, Enter edits it, and Delete clears it. At the end of a row, Tab
        leaves the grid.
      </p>
      <p>
        A score may be a range: 3-5, 3..5, 4 ± 1 or 40 ± 10 %. Copy, paste and undo have their usual
        keys, and rows pasted below the last become new projects. Paste them with their headings,
        and columns and projects are matched by name.
      </p>
      <p>
        A project may have options, such as levels or designs, of which at most one is funded. Add
        them under Options, or with Alt+Enter. Alt+↑ and Alt+↓ move one.
      </p>
      <p>Click a heading to sort by it. That changes only your view.</p>
    </Help>
  );
}
