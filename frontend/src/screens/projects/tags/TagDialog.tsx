import { useState } from "react";
import { emphasisedTags } from "@/model/objectives";
import { Disclosure } from "@/ui/Disclosure";
import { FormDialog } from "@/ui/FormDialog";
import { formatList } from "@/ui/format";
import { NameField, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Warnings } from "../Consequences";
import { useDraft } from "../draft/useDraft";
import styles from "../parts.module.css";
import { addTag, renameTag } from "../sheet/edits";
import { tagsOf } from "../sheet/sheet";
import { renameValues } from "./tagValues";

export function TagDialog({ tag, onClose }: { tag?: string; onClose: () => void }) {
  const { store, sheet } = useDraft();
  const [typed, setTyped] = useState(tag ?? "");
  const [typedValues, setTypedValues] = useState(new Map<string, string>());
  const tags = tagsOf(sheet);
  const [name, values] = [typed.trim(), tags.get(tag ?? "") ?? []];
  const taken = name !== tag && tags.has(name);

  const renamed = (value: string) => typedValues.get(value)?.trim() || value;
  const changed = values.filter((value) => renamed(value) !== value);
  const weighed = emphasisedTags(sheet).includes(tag ?? "");
  const joined = changed.flatMap((value) => {
    const all = values.filter((each) => renamed(each) === renamed(value));
    const weights = weighed ? " They will share one column of official weights." : "";
    return all.length > 1 ? [`${formatList(all)} become one value.${weights}`] : [];
  });

  function save() {
    if (taken) return;
    const names = new Map(changed.map((value) => [value, renamed(value)]));
    store.edit((each) =>
      tag === undefined ? addTag(each, name) : renameTag(renameValues(each, tag, names), tag, name),
    );
    onClose();
  }

  return (
    <FormDialog
      title={tag === undefined ? "Add a tag" : "Rename the tag"}
      description="It is a column in the grid, where each project gets its own value."
      verb="Save"
      error={taken ? `There is already a tag “${name}”.` : null}
      onSubmit={save}
      onClose={onClose}
    >
      <NameField placeholder="such as Region" value={typed} onChange={setTyped} />
      {values.length > 0 && (
        <Disclosure title="Rename its values">
          <Hint>Everything that goes by a value follows it to its new name.</Hint>
          <div className={styles.fields}>
            {values.map((value) => (
              <TextInput
                key={value}
                label={`New name of ${value}`}
                placeholder={value}
                maxLength={200}
                value={typedValues.get(value) ?? value}
                onChange={(text) => setTypedValues(new Map(typedValues).set(value, text))}
              />
            ))}
          </div>
        </Disclosure>
      )}
      <Warnings lines={joined} />
    </FormDialog>
  );
}
