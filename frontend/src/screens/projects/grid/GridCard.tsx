import { CircleAlert, Plus, Redo2, Trash2, Undo2 } from "lucide-react";
import { useId, useState } from "react";
import { labelOf } from "@/model/labels";
import { Button, ButtonLink, IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount, formatNumber } from "@/ui/format";
import { Help } from "@/ui/Help";
import { useMeasure } from "@/ui/hooks";
import { TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { EmptyState } from "@/ui/states";
import { useDraft } from "../draft/useDraft";
import styles from "../projects.module.css";
import { RemovalDialog } from "../RemovalDialog";
import { removeProjects } from "../sheet/edits";
import type { Flaws } from "../sheet/flaws";
import { Grid } from "./Grid";
import { PasteReport } from "./PasteReport";
import type { View } from "./rows";
import type { GridControl } from "./useGrid";

interface GridCardProps {
  grid: GridControl;
  flaws: Flaws;
  view: View;
  onSearch: (search: string) => void;
  onSort: (sort: string | null) => void;
}

export function GridCard({ grid, flaws, view, onSearch, onSort }: GridCardProps) {
  const { sheet, done, undone, locked } = useDraft();
  const [removing, setRemoving] = useState<{ ids: string[]; name: string } | null>(null);
  const [measured, measure] = useMeasure();
  const statusId = useId();
  const { rows, chosenRows, project, column } = grid;
  const { projects } = sheet;
  const [first] = chosenRows;
  const chosenName =
    first && chosenRows.length === 1 ? labelOf(first) : formatCount(chosenRows.length, "project");
  const flaw = project && column && flaws.cells.get(project.id)?.get(column.key);

  const actions = (
    <>
      <TextInput
        type="search"
        label="Search the projects"
        placeholder="Search"
        className={styles.search}
        value={view.search}
        onChange={onSearch}
      />
      {!locked && (
        <>
          <IconButton label="Undo the last edit" busy={done.length === 0} onClick={grid.undo}>
            <Undo2 />
          </IconButton>
          <IconButton label="Redo the edit" busy={undone.length === 0} onClick={grid.redo}>
            <Redo2 />
          </IconButton>
          <IconButton
            label={`Remove ${first ? chosenName : "a project"}`}
            busy={!first}
            onClick={() => setRemoving({ ids: chosenRows.map(({ id }) => id), name: chosenName })}
          >
            <Trash2 />
          </IconButton>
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
      note={rows.length < projects.length ? `${formatNumber(rows.length)} of ${count}` : count}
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
          {...{ grid, projects, flaws, onSort }}
        />
      )}
      {projects.length === 0 && (
        <EmptyState title="No projects yet">
          Click “New project” and type, or paste rows from a spreadsheet there, with their columns
          in this order or under these headings.
        </EmptyState>
      )}
      {projects.length > 0 && rows.length === 0 && (
        <EmptyState
          title={`No project matches “${view.search}”`}
          action={<Button onClick={() => onSearch("")}>Show them all</Button>}
        >
          The search looks in names, tags and descriptions.
        </EmptyState>
      )}
      <Hint id={statusId} className={styles.status} aria-live="polite">
        {project && <b>{`${labelOf(project)} · ${column?.title} `}</b>}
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
          name={removing.name}
          removal={(each) => removeProjects(each, removing.ids)}
          onRemoved={grid.leaveChosenRows}
          onClose={() => setRemoving(null)}
        />
      )}
    </Card>
  );
}

function GridHelp() {
  return (
    <Help topic="The grid">
      <p>
        It works like a spreadsheet. The arrow keys and Tab move, and Shift or a drag marks a block.
        Typing replaces a cell, Enter amends it, and Delete clears it. At the end of a row, Tab
        leaves the grid.
      </p>
      <p>
        A score may be a range: 3-5, 3..5, 4 ± 1 or 40 ± 10 %. Copy, paste and undo have their usual
        keys, and rows pasted below the last become new projects. Paste them with their headings,
        and columns and projects are matched by name.
      </p>
      <p>Click a heading to sort by it. That changes only your view.</p>
    </Help>
  );
}
