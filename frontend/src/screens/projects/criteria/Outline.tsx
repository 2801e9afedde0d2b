import {
  DndContext,
  DragOverlay,
  MouseSensor,
  pointerWithin,
  useDraggable,
  useDroppable,
  useSensor,
  useSensors,
} from "@dnd-kit/core";
import clsx from "clsx";
import { ChevronDown, ChevronRight, GripVertical } from "lucide-react";
import { type ReactNode, useState } from "react";
import { labeller, labelOf } from "@/model/labels";
import { ancestorsOf, isObjective, type TreeRow, type Weighed } from "@/model/objectives";
import { IconButton } from "@/ui/Button";
import { FormDialog } from "@/ui/FormDialog";
import { Hint, VisuallyHidden } from "@/ui/layout";
import { Menu, MenuItem, MenuSeparator } from "@/ui/Menu";
import { SILENT } from "@/ui/SortableList";
import { Consequences, consequencesOf } from "../Consequences";
import { useDraft, useSheetAsOpened } from "../draft/useDraft";
import type { Part } from "../PartsCard";
import styles from "../parts.module.css";
import { RemovalDialog } from "../RemovalDialog";
import type { Edit, Sheet } from "../sheet/sheet";
import { destinationsOf, move, outlineOf } from "./grouping";

/** With more criteria, the objectives start closed, which keeps the other cards in reach. */
const MOST_OPEN = 8;
const HINTS = { ...SILENT, screenReaderInstructions: { draggable: "" } };

interface Move {
  title: string;
  edit: Edit;
}

/** The criteria under their objectives. A row is moved by dragging it, or from its menu. */
export function Outline({ partOf }: { partOf: (part: Weighed) => Part }) {
  const draft = useDraft();
  const { sheet, store, locked } = draft;
  const [closed, setClosed] = useState(() =>
    sheet.criteria.length > MOST_OPEN ? (sheet.objectives ?? []).map(({ id }) => id) : [],
  );
  const [dragged, setDragged] = useState<Weighed | null>(null);
  const [asked, setAsked] = useState<Move | null>(null);
  const [removing, setRemoving] = useState<Part | null>(null);
  const [announcement, setAnnouncement] = useState("");
  const sensors = useSensors(useSensor(MouseSensor, { activationConstraint: { distance: 4 } }));

  const rows = outlineOf(sheet).filter(
    ({ part, depth }) =>
      depth === 0 || !ancestorsOf(sheet, part.id).some(({ id }) => closed.includes(id)),
  );
  const dropTargets = dragged
    ? destinationsOf(sheet, dragged.id).map((each) => each?.id ?? null)
    : [];

  function moveTo(part: Weighed, id: string | null) {
    const to = destinationsOf(sheet, part.id).find((each) => (each?.id ?? null) === id);
    if (to === undefined) return;
    const where = `${labelOf(part)} ${to ? `into ${labelOf(to)}` : "to the top level"}`;
    const edit = (each: Sheet) => move(each, part.id, id);
    const above = to ? [to, ...ancestorsOf(sheet, to.id)] : [];
    setClosed(closed.filter((key) => !above.some((each) => each.id === key)));
    if (consequencesOf(sheet, edit, draft).length > 0) setAsked({ title: `Move ${where}?`, edit });
    else {
      store.edit(edit);
      setAnnouncement(`Moved ${where}`);
    }
  }

  function menuOf({ part }: TreeRow) {
    const own = partOf(part);
    return (
      <Menu label={`Edit, move or remove ${own.title}`}>
        <MenuItem onSelect={own.onEdit}>Edit…</MenuItem>
        <Destinations part={part} onChoose={(to) => moveTo(part, to)} />
        <MenuSeparator />
        <MenuItem danger onSelect={() => setRemoving(own)}>
          Remove…
        </MenuItem>
      </Menu>
    );
  }

  return (
    <DndContext
      sensors={sensors}
      collisionDetection={pointerWithin}
      accessibility={HINTS}
      autoScroll={{ threshold: { x: 0, y: 0.05 } }}
      onDragStart={({ active }) => setDragged(active.data.current?.part)}
      onDragCancel={() => setDragged(null)}
      onDragEnd={({ over }) => {
        if (dragged && over) moveTo(dragged, over.data.current?.target);
        setDragged(null);
      }}
    >
      <ul className={styles.outline} aria-label="Criteria">
        {rows.map((row) => {
          const { id } = row.part;
          const shut = closed.includes(id);
          const toggle = isObjective(row.part) && (
            <IconButton
              label={`Members of ${labelOf(row.part)}`}
              aria-expanded={!shut}
              onClick={() => setClosed(shut ? closed.filter((key) => key !== id) : [...closed, id])}
            >
              {shut ? <ChevronRight /> : <ChevronDown />}
            </IconButton>
          );
          return (
            <OutlineRow key={id} {...{ row, toggle, dropTargets }} detail={partOf(row.part).detail}>
              {!locked && menuOf(row)}
            </OutlineRow>
          );
        })}
      </ul>
      {dropTargets.includes(null) && <TopLevel />}
      <DragOverlay dropAnimation={null}>
        {dragged && <span className={styles.dragged}>{labelOf(dragged)}</span>}
      </DragOverlay>
      <VisuallyHidden aria-live="polite">{announcement}</VisuallyHidden>
      {asked && <MoveDialog {...asked} onClose={() => setAsked(null)} />}
      {removing && (
        <RemovalDialog
          name={`“${removing.title}”`}
          removal={removing.removal}
          own={removing.key}
          onClose={() => setRemoving(null)}
        />
      )}
    </DndContext>
  );
}

function Destinations(props: { part: Weighed; onChoose: (to: string | null) => void }) {
  const destinations = destinationsOf(useDraft().sheet, props.part.id);
  return (
    <>
      {destinations.length > 0 && <MenuSeparator />}
      {destinations.map((to) => (
        <MenuItem key={to?.id ?? ""} onSelect={() => props.onChoose(to?.id ?? null)}>
          {to ? `Move into ${labelOf(to)}` : "Move to the top level"}
        </MenuItem>
      ))}
    </>
  );
}

interface RowProps {
  row: TreeRow;
  detail: ReactNode;
  toggle: ReactNode;
  /** Where the row that is being dragged may go. */
  dropTargets: (string | null)[];
  children: ReactNode;
}

/** What is dropped on a criterion goes beside it. */
function OutlineRow({
  row: { part, parent, depth },
  detail,
  toggle,
  dropTargets,
  children,
}: RowProps) {
  const { sheet, locked } = useDraft();
  const target = isObjective(part) ? part.id : parent;
  const drag = useDraggable({ id: part.id, data: { part }, disabled: locked });
  const drop = useDroppable({
    id: part.id,
    data: { target },
    disabled: !dropTargets.includes(target),
  });
  const receiving = drop.over !== null && drop.over.data.current?.target === target;
  return (
    <li
      ref={drop.setNodeRef}
      className={clsx(receiving && styles.receiving, drag.isDragging && styles.left)}
      style={{ paddingInlineStart: `${depth * 0.875}rem` }}
    >
      {toggle}
      <div
        ref={drag.setNodeRef}
        className={clsx(styles.words, !locked && styles.movable)}
        {...drag.listeners}
      >
        {!toggle && <span className={styles.grip}>{!locked && <GripVertical />}</span>}
        <div>
          {toggle ? <strong>{labelOf(part)}</strong> : <span>{labelOf(part)}</span>}
          {parent && (
            <VisuallyHidden>, in {labeller(sheet.objectives ?? [])(parent)}</VisuallyHidden>
          )}
          <Hint>{detail}</Hint>
        </div>
      </div>
      {children}
    </li>
  );
}

function TopLevel() {
  // No part has a blank id.
  const { setNodeRef, isOver } = useDroppable({ id: " ", data: { target: null } });
  return (
    <Hint ref={setNodeRef} className={clsx(styles.topLevel, isOver && styles.receiving)}>
      Drop here to move it to the top level
    </Hint>
  );
}

function MoveDialog({ title, edit, onClose }: Move & { onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  return (
    <FormDialog title={title} verb="Move" onSubmit={() => finish(edit)} onClose={onClose}>
      <Consequences sheet={sheet} edit={edit} />
    </FormDialog>
  );
}
