import { Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Criterion, Objective, Resource, Rule } from "@/api/types";
import { Button, IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { EntryList } from "@/ui/EntryList";
import { Hint } from "@/ui/layout";
import { useDraft } from "./draft/useDraft";
import styles from "./projects.module.css";
import { RemovalDialog } from "./RemovalDialog";
import type { Edit } from "./sheet/sheet";

export interface Part {
  key: string;
  title: string;
  detail?: ReactNode;
  onEdit?: () => void;
  removal: Edit;
  rule?: Rule;
}

interface PartsCardProps {
  title: string;
  /** What one is called, such as "criterion". */
  noun: string;
  parts: Part[];
  /** Says what they are for, while there are none. */
  empty: ReactNode;
  onAdd: () => void;
  /** Takes the place of the plain list. */
  list?: ReactNode;
  children?: ReactNode;
}

/** The criteria, budgets, rules or tags of the draft, each to change or remove. */
export function PartsCard({ title, noun, parts, empty, onAdd, list, children }: PartsCardProps) {
  const { locked } = useDraft();
  const [removing, setRemoving] = useState<Part | null>(null);
  const entries = parts.map((part) => ({
    ...part,
    action: !locked && (
      <span className={styles.partActions}>
        {part.onEdit && (
          <IconButton label={`Edit ${part.title}`} onClick={part.onEdit}>
            <Pencil />
          </IconButton>
        )}
        <IconButton label={`Remove ${part.title}`} onClick={() => setRemoving(part)}>
          <Trash2 />
        </IconButton>
      </span>
    ),
  }));
  const add = !locked && (
    <Button small aria-label={`Add a ${noun}`} onClick={onAdd}>
      <Plus /> Add
    </Button>
  );
  return (
    <Card title={title} actions={add}>
      {parts.length === 0 && <Hint>{locked ? "None." : empty}</Hint>}
      {list || <EntryList label={title} entries={entries} />}
      {children}
      {removing && (
        <RemovalDialog
          name={`“${removing.title}”`}
          removal={removing.removal}
          own={removing.rule}
          onClose={() => setRemoving(null)}
        />
      )}
    </Card>
  );
}

/** A part of the draft to edit, or without one, a new part of that kind. */
export type Opening =
  | { kind: "criterion"; part?: Criterion }
  | { kind: "objective"; part?: Objective }
  | { kind: "grouping" }
  | { kind: "budget"; part?: Resource; yearly?: boolean }
  | { kind: "periods" }
  | { kind: "no periods" }
  | { kind: "pick" }
  | { kind: "rule"; part?: Rule };
