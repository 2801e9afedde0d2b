import type { Rule } from "@/api/types";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { same } from "./draft/merge";
import { useSheetAsOpened } from "./draft/useDraft";
import { describeRule } from "./limits/ruleWording";
import type { Edit } from "./sheet/sheet";

interface RemovalProps {
  name: string;
  removal: Edit;
  /** The part itself, where it is a rule. */
  rule?: Rule;
  onRemoved?: () => void;
  onClose: () => void;
}

/** Asks before a part goes, and names the rules and statements that it takes with it. */
export function RemovalDialog({ name, removal, rule: own, onRemoved, onClose }: RemovalProps) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const after = removal(sheet);
  const rules = sheet.rules.filter((rule) => !same(rule, own) && !after.rules.includes(rule));
  const reworded = after.rules.filter((rule) => !sheet.rules.includes(rule));
  const statements = sheet.weights.length - after.weights.length;
  const lines = [
    ...rules.map((rule) => `Withdrawn: ${describeRule(rule, sheet)}`),
    ...reworded.map((rule) => `Now reads: ${describeRule(rule, after)}`),
    ...(statements > 0 ? [`Withdrawn: ${formatCount(statements, "statement")} about weights`] : []),
  ];
  return (
    <FormDialog
      danger
      title={`Remove ${name}?`}
      description="This changes the draft. Earlier phases stay as they are."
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
