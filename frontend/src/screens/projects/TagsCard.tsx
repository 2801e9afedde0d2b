import { useState } from "react";
import { FormDialog } from "@/ui/FormDialog";
import { NameField } from "@/ui/inputs";
import { useDraft } from "./draft/useDraft";
import { PartsCard } from "./PartsCard";
import { renameTag } from "./sheet/edits";
import { tagsOf } from "./sheet/sheet";

const MOST_VALUES = 6;

interface TagsCardProps {
  tags: string[];
  /** A tag is stored on its projects, so the screen keeps the names of those that have none yet. */
  onChange: (tags: string[]) => void;
}

export function TagsCard({ tags, onChange }: TagsCardProps) {
  const { store, sheet } = useDraft();
  const [editing, setEditing] = useState<{ tag?: string; name: string } | null>(null);
  const used = tagsOf(sheet);
  const name = editing?.name.trim() ?? "";
  const taken = name !== editing?.tag && tags.includes(name);

  function save(tag: string | undefined) {
    if (taken) return;
    if (tag !== undefined && tag !== name) store.edit((each) => renameTag(each, tag, name));
    onChange(tag === undefined ? [...tags, name] : tags.with(tags.indexOf(tag), name));
    setEditing(null);
  }

  const parts = tags.map((tag) => {
    const values = used.get(tag) ?? ["Fill in its column in the grid."];
    return {
      key: tag,
      title: tag,
      detail: values.slice(0, MOST_VALUES).join(", ") + (values.length > MOST_VALUES ? ", …" : ""),
      onEdit: () => setEditing({ tag, name: tag }),
      removal: (each: typeof sheet) => renameTag(each, tag, null),
      onRemoved: () => onChange(tags.filter((other) => other !== tag)),
    };
  });
  return (
    <PartsCard
      title="Tags"
      noun="tag"
      parts={parts}
      empty="A column such as Region or Theme, to search by and to write rules about."
      onAdd={() => setEditing({ name: "" })}
    >
      {editing && (
        <FormDialog
          title={editing.tag === undefined ? "Add a tag" : "Rename the tag"}
          description="It is a column in the grid, where each project gets its own value."
          verb="Save"
          error={taken ? `There is already a tag “${name}”.` : null}
          onSubmit={() => save(editing.tag)}
          onClose={() => setEditing(null)}
        >
          <NameField
            placeholder="such as Region"
            value={editing.name}
            onChange={(typed) => setEditing({ ...editing, name: typed })}
          />
        </FormDialog>
      )}
    </PartsCard>
  );
}
