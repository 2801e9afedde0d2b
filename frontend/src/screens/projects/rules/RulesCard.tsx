import type { Rule } from "@/api/types";
import { formatCount } from "@/ui/format";
import { useDraft } from "../draft/useDraft";
import { type Opening, PartsCard } from "../PartsCard";
import { removeRule } from "../sheet/edits";
import { selectedBy } from "../sheet/references";
import type { Sheet } from "../sheet/sheet";
import { isEditable } from "./kinds";
import { isPick, ruleTitle, sentenceOf } from "./rules";

export function RulesCard({ onOpen }: { onOpen: (opening: Opening) => void }) {
  const draft = useDraft();
  const { sheet } = draft;
  const pick = sheet.rules.find(isPick);
  const parts = sheet.rules
    .filter((rule) => rule !== pick)
    .map((rule, place) => ({
      key: rule.id ?? String(place),
      title: ruleTitle(rule, draft),
      detail: sentenceOf(rule, draft) === undefined ? "Not saved yet" : detailOf(rule, sheet),
      onEdit: isEditable(rule) ? () => onOpen({ kind: "rule", part: rule }) : undefined,
      rule,
      removal: (each: Sheet) => removeRule(each, rule),
    }));
  return (
    <PartsCard
      title="Rules"
      noun="rule"
      parts={parts}
      empty="Such as “at least two in the North”, or “the annex only together with the clinic”."
      onAdd={() => onOpen({ kind: "rule" })}
    />
  );
}

function detailOf(rule: Rule, sheet: Sheet): string | null | undefined {
  if ("reason" in rule) return rule.reason;
  if (!("tags" in rule && rule.tags)) return null;
  return `${formatCount(selectedBy(rule, sheet).length, "project has", "projects have")} this tag`;
}
