import type { Model, Resource, Schemas } from "@/api/types";
import type { BandResult } from "@/model/bands";
import { costedIn, countedCost } from "@/model/costs";
import { type DecisionRule, exchange } from "@/model/decisionRules";

/** A decision as it is edited. */
export interface Plan {
  phase: number;
  rule: DecisionRule;
  projects: string[];
  /** By project. A reason outlives its override, in case the override comes back. */
  reasons: Record<string, string>;
  note: string | null;
}

export interface Override {
  project: string;
  action: "added" | "removed";
  reason: string;
}

/** What a plan needs of the phase that it rests on. */
export interface Basis {
  number: number;
  result: Pick<BandResult, DecisionRule> & { projects: { id: string }[] };
}

export function startPlan({ number, result }: Basis, rule: DecisionRule): Plan {
  return { phase: number, rule, projects: result[rule].projects, reasons: {}, note: null };
}

export function planOf({ phase, rule, projects, overrides, note }: Schemas["Choice"]): Plan {
  const reasons = overrides.map(({ project, reason }) => [project, reason ?? ""]);
  return { phase, rule, projects, reasons: Object.fromEntries(reasons), note };
}

/** Where the plan departs from its rule's portfolio. */
export function overridesOf(plan: Plan, basis: Basis): Override[] {
  const { entering, leaving } = exchange(basis.result[plan.rule].projects, plan.projects);
  const reasons = new Map(Object.entries(plan.reasons));
  const override = (project: string, action: Override["action"]) => ({
    project,
    action,
    reason: reasons.get(project) ?? "",
  });
  return [
    ...entering.map((project) => override(project, "added")),
    ...leaving.map((project) => override(project, "removed")),
  ];
}

export function withFunding(plan: Plan, project: string, funded: boolean): Plan {
  const others = plan.projects.filter((id) => id !== project);
  return { ...plan, projects: funded ? [...others, project] : others };
}

/** Starts again from a rule's portfolio in `to`, and makes the same overrides on it. */
export function restart(plan: Plan, from: Basis, to: Basis, rule = plan.rule): Plan {
  const projects = overridesOf(plan, from).reduce(
    (next, { project, action }) => withFunding(next, project, action === "added"),
    startPlan(to, rule),
  ).projects;
  return carryOver({ ...plan, rule, projects }, to);
}

/** The same projects in another phase, as far as it has them. */
export function carryOver(plan: Plan, to: Basis): Plan {
  const known = new Set(to.result.projects.map(({ id }) => id));
  const projects = plan.projects.filter((id) => known.has(id));
  const reasons = Object.entries(plan.reasons).filter(([id]) => known.has(id));
  return { ...plan, phase: to.number, projects, reasons: Object.fromEntries(reasons) };
}

/** What some projects use of a resource, and what is left: negative when over budget. */
export function spendingOn(
  resource: Resource,
  model: Pick<Model, "projects" | "rules">,
  ids: string[],
) {
  const spent = costedIn(model, ids).reduce(
    (sum, { costs }) => sum + countedCost(costs?.[resource.id], resource),
    0,
  );
  return { spent: toCostDecimals(spent), left: toCostDecimals(resource.budget - spent) };
}

/** The middle of two costs has seven decimals at most, so anything finer is noise. */
function toCostDecimals(amount: number): number {
  return Number(amount.toFixed(7)) + 0;
}
