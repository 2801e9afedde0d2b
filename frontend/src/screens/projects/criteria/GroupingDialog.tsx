import { type ClipboardEvent, Fragment, useId, useState } from "react";
import type { Criterion } from "@/api/types";
import { labelOf } from "@/model/labels";
import { isBlock } from "@/ui/clipboard";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount, formatList } from "@/ui/format";
import { TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Consequences } from "../Consequences";
import { useSheetAsOpened } from "../draft/useDraft";
import styles from "../parts.module.css";
import type { Sheet } from "../sheet/sheet";
import { type Assignment, groupsOf, LONGEST_NAME, pastedAssignment, withGroups } from "./assigning";
import { criterionNameClash } from "./form";

/** The first objectives, all at once. Later ones are added, edited and nested in the outline. */
export function GroupingDialog({ onClose }: { onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const [assignment, setAssignment] = useState<Assignment>(new Map());
  const [note, setNote] = useState("");
  const [tried, setTried] = useState(false);
  const suggestions = useId();

  const groups = groupsOf(sheet.criteria, assignment);
  const edit = (each: Sheet) => withGroups(each, groups);
  const grouped = edit(sheet);
  const flaw =
    groups.length === 0
      ? "Name an objective for at least one criterion."
      : grouped.objectives?.map((each) => criterionNameClash(each, grouped)).find(Boolean);
  const summary = formatList(groups.map(({ name, members }) => `${name} (${members.length})`));

  function paste(event: ClipboardEvent, from: Criterion) {
    const text = event.clipboardData.getData("text/plain");
    if (!isBlock(text)) return;
    event.preventDefault();
    const pasted = pastedAssignment(text, sheet.criteria, from);
    setAssignment(new Map([...assignment, ...pasted.assignment]));
    setNote(pasted.note);
  }

  return (
    <FormDialog
      title="Group the criteria into objectives"
      description="The room weighs each objective as one. Name each criterion’s objective, or paste them from a spreadsheet."
      verb="Save"
      error={tried ? flaw : null}
      onSubmit={() => (flaw ? setTried(true) : finish(edit))}
      onClose={onClose}
    >
      <div className={styles.assignment}>
        {sheet.criteria.map((criterion) => (
          <Fragment key={criterion.id}>
            <span aria-hidden>{labelOf(criterion)}</span>
            <TextInput
              label={`Objective of ${labelOf(criterion)}`}
              placeholder="stands alone"
              list={suggestions}
              maxLength={LONGEST_NAME}
              value={assignment.get(criterion.id) ?? ""}
              onChange={(name) => {
                setAssignment(new Map(assignment).set(criterion.id, name));
                setNote("");
              }}
              onPaste={(event) => paste(event, criterion)}
            />
          </Fragment>
        ))}
      </div>
      <datalist id={suggestions}>
        {groups.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <Hint aria-live="polite">
        {note} {summary && `${formatCount(groups.length, "objective")}: ${summary}.`}
      </Hint>
      <Consequences sheet={sheet} edit={edit} />
    </FormDialog>
  );
}
