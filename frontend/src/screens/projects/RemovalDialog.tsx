import type { Rule } from "@/api/types";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { same } from "./draft/merge";
import { useDraft, useSheetAsOpened } from "./draft/useDraft";
import { ruleTitle } from "./rules/rules";
import type { Edit } from "./sheet/sheet";

interface RemovalProps {
  name: string;
  removal: Edit;
  /** What else it does. */
  description?: string;
  /** The part itself, where it is a rule. */
  rule?: Rule;
  onRemoved?: () => void;
  onClose: () => void;
}

/** Asks before a part goes, and names the rules and statements that it takes with it. */
export function RemovalDialog(props: RemovalProps) {
  const { name, removal, description = "", rule: own, onRemoved, onClose } = props;
  const { sheet, finish } = useSheetAsOpened(onClose);
  const after = removal(sheet);
  const rules = sheet.rules.filter((rule) => !same(rule, own) && !after.rules.includes(rule));
  const draft = useDraft();
  const survives = (rule: Rule) => removal({ ...sheet, rules: [rule] }).rules.length > 0;
  const statements = sheet.weights.length - after.weights.length;
  const lines = [
    ...rules.map(
      (rule) => `${survives(rule) ? "Kept without it" : "Withdrawn"}: ${ruleTitle(rule, draft)}`,
    ),
    ...(statements > 0 ? [`Withdrawn: ${formatCount(statements, "statement")} about weights`] : []),
  ];
  return (
    <FormDialog
      danger
      title={`Remove ${name}?`}
      description={`${description} This changes the draft. Earlier phases stay as they are.`.trim()}
      verb="Remove"
      onSubmit={() => {
        finish(removal);
        onRemoved?.();
      }}
      onClose={onClose}
    >
      {lines.length > 0 && (
        <Notice tone="warning" title="Other things depend on it">
          <ul>
            {[...new Set(lines)].map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
        </Notice>
      )}
    </FormDialog>
  );
}
