import { useState } from "react";
import type { Objective } from "@/api/types";
import { labelOf } from "@/model/labels";
import { membersOf, parentOf, weighedIn } from "@/model/objectives";
import { FormDialog } from "@/ui/FormDialog";
import { Checkbox, Field, NameField, Select, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Consequences } from "../Consequences";
import { useSheetAsOpened } from "../draft/useDraft";
import styles from "../parts.module.css";
import { idFor, type Sheet, storedName } from "../sheet/sheet";
import { criterionNameClash } from "./form";
import { GREATEST_DEPTH, isTooDeep, MOST_OBJECTIVES, putObjective } from "./grouping";

export function ObjectiveDialog(props: { objective?: Objective; onClose: () => void }) {
  const { objective: old, onClose } = props;
  const { sheet, finish } = useSheetAsOpened(onClose);
  const [name, setName] = useState(old ? labelOf(old) : "");
  const [description, setDescription] = useState(old?.description ?? "");
  const [parent, setParent] = useState((old && parentOf(sheet, old.id)?.id) ?? "");
  const [members, setMembers] = useState(old?.members ?? []);
  const [tried, setTried] = useState(false);

  const others = sheet.objectives ?? [];
  const objective = {
    ...old,
    id: old?.id ?? idFor(name, weighedIn(sheet)),
    name: storedName(name, old),
    description: description.trim() || null,
    members,
  };
  // Its own members and its siblings: none of them is above it, so there can be no circle.
  const offered = [
    ...new Set([...(old ? membersOf(sheet, old.id) : []), ...membersOf(sheet, parent)]),
  ].filter(({ id }) => id !== old?.id);
  const edit = (each: Sheet) => putObjective(each, objective, parent || null);

  function flawOf(): string | null {
    if (members.length === 0) return "Tick at least one member.";
    if (!old && others.length >= MOST_OBJECTIVES)
      return `The limit is ${MOST_OBJECTIVES} objectives.`;
    if (isTooDeep(edit(sheet))) return `The limit is ${GREATEST_DEPTH} levels of objectives.`;
    return criterionNameClash(objective, sheet);
  }
  const flaw = flawOf();

  return (
    <FormDialog
      title={old ? `Objective: ${labelOf(old)}` : "Add an objective"}
      description="A group of criteria that the room can weigh as one. Its weight is the sum of theirs."
      verb="Save"
      error={tried ? flaw : null}
      onSubmit={() => (flaw ? setTried(true) : finish(edit))}
      onClose={onClose}
    >
      <NameField placeholder="such as Safety" value={name} onChange={setName} />
      <Field label="Description">
        <TextInput
          placeholder="what it stands for, for the room"
          maxLength={20_000}
          value={description}
          onChange={setDescription}
        />
      </Field>
      {!old && others.length > 0 && (
        <Field label="Part of">
          <Select
            value={parent}
            options={[
              { value: "", label: "No other objective" },
              ...others.map((each) => ({ value: each.id, label: labelOf(each) })),
            ]}
            onChange={(chosen) => {
              setParent(chosen);
              setMembers([]);
            }}
          />
        </Field>
      )}
      <fieldset className={styles.members}>
        <legend>Members</legend>
        {offered.map((part) => (
          <Checkbox
            key={part.id}
            value={members.includes(part.id)}
            onChange={(ticked) =>
              setMembers(ticked ? [...members, part.id] : members.filter((id) => id !== part.id))
            }
          >
            {labelOf(part)}
          </Checkbox>
        ))}
      </fieldset>
      {old?.emphasis && <Hint>Its official weights differ by {old.emphasis.tag}.</Hint>}
      {members.length > 0 && <Consequences sheet={sheet} edit={edit} />}
    </FormDialog>
  );
}
