import { closestCenter, DndContext, PointerSensor, useSensor, useSensors } from "@dnd-kit/core";
import {
  arrayMove,
  SortableContext,
  useSortable,
  verticalListSortingStrategy,
} from "@dnd-kit/sortable";
import clsx from "clsx";
import { GripVertical } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { IconButton } from "./Button";
import { VisuallyHidden } from "./layout";
import styles from "./SortableList.module.css";

/** The list makes its own announcements, by name and not by id. */
export const SILENT = {
  announcements: {
    onDragStart: () => undefined,
    onDragOver: () => undefined,
    onDragEnd: () => undefined,
    onDragCancel: () => undefined,
  },
  screenReaderInstructions: { draggable: "Drag it, or press the up and down arrow keys." },
};

interface SortableListProps {
  label: string;
  order: string[];
  nameOf: (id: string) => string;
  onReorder: (order: string[]) => void;
  children: (id: string, position: number) => ReactNode;
}

/** A list to put in order by mouse, by finger, or with the arrow keys on a row's handle. */
export function SortableList({ label, order, nameOf, onReorder, children }: SortableListProps) {
  const [announcement, setAnnouncement] = useState("");
  const sensors = useSensors(useSensor(PointerSensor, { activationConstraint: { distance: 4 } }));

  function move(id: string, to: number) {
    if (to < 0 || to >= order.length) return;
    onReorder(arrayMove(order, order.indexOf(id), to));
    setAnnouncement(`${nameOf(id)} is now ${to + 1} of ${order.length}`);
  }

  return (
    <DndContext
      sensors={sensors}
      collisionDetection={closestCenter}
      accessibility={SILENT}
      onDragEnd={({ active, over }) => move(String(active.id), order.indexOf(String(over?.id)))}
    >
      <SortableContext items={order} strategy={verticalListSortingStrategy}>
        <ol className={styles.list} aria-label={label}>
          {order.map((id, position) => (
            <Item key={id} id={id} name={nameOf(id)} onStep={(step) => move(id, position + step)}>
              {children(id, position)}
            </Item>
          ))}
        </ol>
      </SortableContext>
      <VisuallyHidden aria-live="polite">{announcement}</VisuallyHidden>
    </DndContext>
  );
}

interface ItemProps {
  id: string;
  name: string;
  onStep: (step: number) => void;
  children: ReactNode;
}

function Item({ id, name, onStep, children }: ItemProps) {
  const { attributes, listeners, setNodeRef, transform, transition, isDragging } = useSortable({
    id,
  });

  function press(event: KeyboardEvent) {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    onStep(event.key === "ArrowUp" ? -1 : 1);
  }

  return (
    <li
      ref={setNodeRef}
      className={clsx(styles.item, isDragging && styles.lifted)}
      style={{ transform: transform ? `translateY(${transform.y}px)` : undefined, transition }}
      {...listeners}
    >
      <IconButton
        label={`Move ${name}`}
        className={styles.handle}
        aria-describedby={attributes["aria-describedby"]}
        onKeyDown={press}
      >
        <GripVertical />
      </IconButton>
      {children}
    </li>
  );
}
