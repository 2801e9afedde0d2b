import type { Rule, Schemas } from "@/api/types";
import { labeller } from "@/model/labels";
import { formatList } from "@/ui/format";
import { same } from "../draft/merge";
import { projectsIn } from "../sheet/references";
import type { Sheet } from "../sheet/sheet";
import { isEditable, RULE_KINDS } from "./kinds";

/** "Pick k": a cap on the number of all projects, which takes the place of a budget. */
export function isPick(rule: Rule): rule is Schemas["CountRule"] & { max: number } {
  if (rule.kind !== "count" || rule.projects || Object.keys(rule.tags ?? {}).length) return false;
  return typeof rule.max === "number" && typeof rule.min !== "number";
}

/** The draft as the server holds it, and the server's sentence for each of its rules. */
export interface Worded {
  stored: Sheet;
  status: Pick<Schemas["DraftStatus"], "rule_texts">;
}

/** Undefined for a rule that is not saved yet, and null for one that the server cannot read. */
export function sentenceOf(rule: Rule, { stored, status }: Worded): string | null | undefined {
  const place = stored.rules.indexOf(rule);
  return status.rule_texts[place >= 0 ? place : stored.rules.findIndex((each) => same(each, rule))];
}

/** Only the server words a rule. Until it has, the rule goes by its kind and what it names. */
export function ruleTitle(rule: Rule, draft: Worded & { sheet: Sheet }): string {
  const sentence = sentenceOf(rule, draft);
  if (sentence) return sentence;
  const kind = isEditable(rule) ? RULE_KINDS[rule.kind].label : "A rule";
  const tags = Object.entries(("tags" in rule && rule.tags) || {}).map((pair) => pair.join(" "));
  const named = [...projectsIn(rule).map(labeller(draft.sheet.projects)), ...tags];
  return named.length > 0 ? `${kind}: ${formatList(named, 6)}` : kind;
}
