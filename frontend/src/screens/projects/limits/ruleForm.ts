import type { Rule } from "@/api/types";
import type { Sheet } from "../sheet/sheet";
import { blankEffect, type Effect, editableTargets, effectsOf, synergyOf } from "./synergyForm";

/** A rule while its sentence is being filled in, and what it comes to. */

const EDITABLE = ["include", "exclude", "requires", "count", "spend", "synergy"] as const;

export type EditableRule = Extract<Rule, { kind: (typeof EDITABLE)[number] }>;

/** Other kinds come from a model file, and can only be removed here. */
export function isEditable(rule: Rule): rule is EditableRule {
  return EDITABLE.some((kind) => kind === rule.kind);
}

export interface RuleForm {
  kind: EditableRule["kind"];
  project: string;
  reason: string;
  resource: string;
  bound: "at most" | "at least" | "between" | "exactly";
  amount: number | null;
  upTo: number | null;
  /** Whom a count or a spending bound is about: those with these tags, or else those listed. */
  tags: Record<string, string> | null;
  listed: string[];
  effects: Effect[];
}

export function ruleFormOf(sheet: Sheet, rule?: EditableRule): RuleForm {
  const form: RuleForm = {
    kind: rule?.kind ?? "count",
    project: sheet.projects[0]?.id ?? "",
    reason: "",
    resource: sheet.resources[0]?.id ?? "",
    bound: "at least",
    amount: null,
    upTo: null,
    tags: {},
    listed: [],
    effects: editableTargets(sheet).slice(0, 1).map(blankEffect),
  };
  if (!rule) return form;
  if (rule.kind === "synergy")
    return { ...form, listed: rule.projects, effects: effectsOf(rule, sheet) };
  if (rule.kind === "requires") return { ...form, project: rule.project, listed: rule.needs };
  if ("project" in rule) return { ...form, project: rule.project, reason: rule.reason ?? "" };
  const { min = null, max = null } = rule;
  return {
    ...form,
    resource: rule.kind === "spend" ? rule.resource : form.resource,
    bound: boundOf(min, max),
    amount: min ?? max,
    upTo: max,
    tags: rule.projects ? null : (rule.tags ?? {}),
    listed: rule.projects ?? [],
  };
}

/** The rule, or else a sentence on what it still needs. */
export function ruleOf(form: RuleForm): Rule | string {
  const { kind, project, bound, amount, listed, tags } = form;
  if (kind === "synergy") return synergyOf(listed, form.effects);
  if (kind !== "count" && kind !== "spend") {
    if (!project) return "Enter the projects first.";
    if (kind !== "requires") return { kind, project, reason: form.reason.trim() || null };
    const needs = listed.filter((id) => id !== project);
    return needs.length > 0 ? { kind, project, needs } : "Choose what it needs.";
  }
  const upper = bound === "between" ? form.upTo : amount;
  if (amount === null || upper === null || Number.isNaN(amount + upper)) return "Give the number.";
  if (amount > upper) return "Write the lower number first.";
  if (kind === "count" && ![amount, upper].every((end) => Number.isInteger(end) && end >= 0)) {
    return "A number of projects is a whole number, 0 or more.";
  }
  if (!tags && listed.length === 0) return "Choose the projects.";
  const bounded = {
    min: bound === "at most" ? null : amount,
    max: bound === "at least" ? null : upper,
    projects: tags ? null : listed,
    tags: tags && Object.keys(tags).length > 0 ? tags : null,
  };
  return kind === "count" ? { kind, ...bounded } : { kind, resource: form.resource, ...bounded };
}

function boundOf(min: number | null, max: number | null): RuleForm["bound"] {
  if (min === null) return "at most";
  if (max === null) return "at least";
  return min === max ? "exactly" : "between";
}
