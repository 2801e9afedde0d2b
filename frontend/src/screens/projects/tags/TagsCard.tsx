import { useState } from "react";
import { useDraft } from "../draft/useDraft";
import { PartsCard } from "../PartsCard";
import { renameTag } from "../sheet/edits";
import { tagsOf } from "../sheet/sheet";
import { TagDialog } from "./TagDialog";

const MOST_VALUES = 6;

export function TagsCard() {
  const { sheet } = useDraft();
  const [editing, setEditing] = useState<{ tag?: string } | null>(null);
  const parts = [...tagsOf(sheet)].map(([tag, values]) => ({
    key: tag,
    title: tag,
    detail: describeValues(values),
    onEdit: () => setEditing({ tag }),
    removal: (each: typeof sheet) => renameTag(each, tag, null),
  }));
  return (
    <PartsCard
      title="Tags"
      noun="tag"
      parts={parts}
      empty="A column such as Region or Theme, to search by and to write rules about."
      onAdd={() => setEditing({})}
    >
      {editing && <TagDialog tag={editing.tag} onClose={() => setEditing(null)} />}
    </PartsCard>
  );
}

function describeValues(values: string[]): string {
  if (values.length === 0) return "Fill in its column in the grid.";
  return values.slice(0, MOST_VALUES).join(", ") + (values.length > MOST_VALUES ? ", …" : "");
}
