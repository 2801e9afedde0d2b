import { useState } from "react";
import { FormDialog } from "@/ui/FormDialog";
import { NameField } from "@/ui/inputs";
import { useDraft } from "./draft/useDraft";
import { PartsCard } from "./PartsCard";
import { addTag, renameTag } from "./sheet/edits";
import { tagsOf } from "./sheet/sheet";

const MOST_VALUES = 6;

export function TagsCard() {
  const { store, sheet } = useDraft();
  const [editing, setEditing] = useState<{ tag?: string; name: string } | null>(null);
  const used = tagsOf(sheet);
  const tags = [...used.keys()];
  const name = editing?.name.trim() ?? "";
  const taken = name !== editing?.tag && tags.includes(name);

  function save(tag: string | undefined) {
    if (taken) return;
    store.edit((each) => (tag === undefined ? addTag(each, name) : renameTag(each, tag, name)));
    setEditing(null);
  }

  const parts = tags.map((tag) => {
    const values = used.get(tag) ?? [];
    return {
      key: tag,
      title: tag,
      detail:
        values.slice(0, MOST_VALUES).join(", ") + (values.length > MOST_VALUES ? ", …" : "") ||
        "Fill in its column in the grid.",
      onEdit: () => setEditing({ tag, name: tag }),
      removal: (each: typeof sheet) => renameTag(each, tag, null),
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
