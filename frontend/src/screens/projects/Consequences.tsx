import type { Rule } from "@/api/types";
import { labelOf } from "@/model/labels";
import { emphasisedTags, emphasisedTagsOf, weighedIn } from "@/model/objectives";
import { formatCount, formatList } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { regroupingWarnings } from "./criteria/grouping";
import { same } from "./draft/merge";
import { useDraft } from "./draft/useDraft";
import styles from "./parts.module.css";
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
      <ul className={styles.warnings}>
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
  const emptied = (sheet.objectives ?? []).filter(
    ({ id }) => id !== own && !after.objectives?.some((each) => each.id === id),
  );
  const lostWeights = lostOfficialWeights(sheet, after);
  return [
    ...rules.map((rule) => {
      const title = ruleTitle(rule, { ...worded, sheet });
      return `${survives(rule) ? "Kept without it" : "Withdrawn"}: ${title}`;
    }),
    ...emptied.map((each) => `Removed, with no member left: ${labelOf(each)}`),
    ...narrowedPots(sheet, after),
    ...(statements > 0 ? [`Withdrawn: ${formatCount(statements, "statement")} about weights`] : []),
    ...(lostWeights.length > 0 ? lostWeights : regroupingWarnings(sheet, after)),
  ];
}

/** A sentence for each tag by which some official weights differed, and no longer do. */
function lostOfficialWeights(before: Sheet, after: Sheet): string[] {
  const uniform = weighedIn(after).filter(({ emphasis }) => !emphasis);
  const affected = weighedIn(before).filter(
    ({ id, emphasis }) => emphasis && uniform.some((each) => each.id === id),
  );
  return emphasisedTagsOf(affected).map((tag) => {
    const partly = emphasisedTags(after).includes(tag);
    const scope = partly ? ` for ${formatList(affected.map(labelOf), 4)}` : "";
    return `The official weights by ${tag} go${scope}. Enter them again on the Workshop screen.`;
  });
}

/** A pot whose tag goes keeps its money. */
function narrowedPots(before: Sheet, after: Sheet): string[] {
  const changed = after.resources.flatMap(({ id, pots = [] }) => {
    const old = before.resources.find((each) => each.id === id)?.pots ?? [];
    return pots.filter((pot) => old.some((was) => was.id === pot.id && was.tags && !pot.tags));
  });
  if (changed.length === 0) return [];
  const names = formatList(changed.map(labelOf), 4);
  return [`These pots will list the projects that they pay for now: ${names}.`];
}
