import type { Rule } from "@/api/types";
import { randomId, type Sheet, type SheetProject } from "./sheet";

/** A project is mandatory where a rule includes it, at one option or at any. */

export function mandatoryIn({ rules }: Sheet): Set<string> {
  return new Set(rules.filter(isMandate).map(({ project }) => project));
}

export function setMandatory(sheet: Sheet, project: SheetProject, mandatory: boolean): Sheet {
  const isIts = (rule: Rule) => isMandate(rule) && rule.project === project.id;
  if (sheet.rules.some(isIts) === mandatory) return sheet;
  if (!mandatory) return { ...sheet, rules: sheet.rules.filter((rule) => !isIts(rule)) };
  // Two people who tick it at once make the same rule.
  const wanted = `include-${project.uid ?? project.id}`;
  const usable = wanted.length <= 200 && sheet.rules.every(({ id }) => id !== wanted);
  const id = usable ? wanted : `include-${randomId()}`;
  return { ...sheet, rules: [...sheet.rules, { kind: "include", id, project: project.id }] };
}

function isMandate(rule: Rule): rule is Rule & { project: string } {
  return rule.kind === "include";
}
