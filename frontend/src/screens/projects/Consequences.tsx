import type { Rule } from "@/api/types";
import { labelOf } from "@/model/labels";
import { weighedIn } from "@/model/objectives";
import { formatAmount, formatCount, formatList } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { emphasisedTags, shiftsOf } from "./criteria/grouping";
import { same } from "./draft/merge";
import { useDraft } from "./draft/useDraft";
import { ruleTitle, type Worded } from "./rules/rules";
import type { Edit, Sheet } from "./sheet/sheet";

interface ConsequencesProps {
  sheet: Sheet;
  edit: Edit;
  /** What the edit is meant to remove: a rule, or the id of an objective. */
  own?: Rule | string;
}

/** Names what an edit takes with it, if anything. */
export function Consequences({ sheet, edit, own }: ConsequencesProps) {
  const lines = consequencesOf(sheet, edit, useDraft(), own);
  return <Warnings title="Other things depend on it" lines={lines} />;
}

export function Warnings({ title, lines }: { title?: string; lines: string[] }) {
  if (lines.length === 0) return null;
  return (
    <Notice tone="warning" title={title}>
      <ul>
        {[...new Set(lines)].map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </Notice>
  );
}

export function consequencesOf(sheet: Sheet, edit: Edit, worded: Worded, own?: Rule | string) {
  const after = edit(sheet);
  const rules = sheet.rules.filter((rule) => !same(rule, own) && !after.rules.includes(rule));
  const survives = (rule: Rule) => edit({ ...sheet, rules: [rule] }).rules.length > 0;
  const statements = sheet.weights.length - after.weights.length;
  const emptied = missing(sheet.objectives, after.objectives).filter(({ id }) => id !== own);
  const plain = weighedIn(after).filter(({ emphasis }) => !emphasis);
  const tags = emphasisedTags(weighedIn(sheet).filter(({ id }) => plain.some((is) => is.id === id)));
  return [
    ...rules.map((rule) => {
      const title = ruleTitle(rule, { ...worded, sheet });
      return `${survives(rule) ? "Kept without it" : "Withdrawn"}: ${title}`;
    }),
    ...emptied.map((each) => `Removed, with no member left: ${labelOf(each)}`),
    ...lostPots(sheet, after),
    ...(statements > 0 ? [`Withdrawn: ${formatCount(statements, "statement")} about weights`] : []),
    ...tags.map((tag) => `Official weights will no longer differ by ${tag}.`),
    ...shiftsOf(sheet, after),
  ];
}

/** Of the budgets that stay. */
export function lostPots(before: Sheet, after: Sheet): string[] {
  return after.resources.flatMap((resource) => {
    const lost = missing(before.resources.find(({ id }) => id === resource.id)?.pots, resource.pots);
    if (lost.length === 0) return [];
    const total = lost.reduce((sum, pot) => sum + pot.budget, 0);
    const pots = `the ${lost.length > 1 ? "pots" : "pot"} ${formatList(lost.map(labelOf), 6)}`;
    return [`${labelOf(resource)} loses ${pots}, with ${formatAmount(total, resource.unit)}.`];
  });
}

function missing<Part extends { id: string }>(before: Part[] = [], after: Part[] = []): Part[] {
  return before.filter(({ id }) => !after.some((each) => each.id === id));
}
