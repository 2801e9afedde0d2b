import type { Rule } from "@/api/types";
import { groupForm } from "./groupForm";
import { linearForm } from "./linearForm";
import { forceForm, requiresForm } from "./projectForms";
import type { RuleForm } from "./ruleForm";
import { synergyForm } from "./synergyForm";

/** What the room has settled comes from its agenda, and has no form. */
export type EditableRule = Exclude<Rule, { kind: "settled" }>;

/** In the order of the dialog. */
export const RULE_KINDS: Record<EditableRule["kind"], { label: string; form: RuleForm }> = {
  count: { label: "How many to fund", form: groupForm },
  spend: { label: "How much to spend", form: groupForm },
  include: { label: "A project must be funded", form: forceForm },
  exclude: { label: "A project must not be funded", form: forceForm },
  requires: { label: "A project needs others", form: requiresForm },
  synergy: { label: "Projects gain or lose together", form: synergyForm },
  linear: { label: "A weighted count of projects", form: linearForm },
};

/** A program may also have saved a kind that does not exist. */
export function isEditable(rule: Rule): rule is EditableRule {
  return Object.hasOwn(RULE_KINDS, rule.kind);
}
