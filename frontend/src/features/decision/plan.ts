import type { Model, Resource, Schemas } from "@/api/types";
import type { BandResult } from "@/model/bands";
import { budgetOf, costedIn, countedCost, type Fit } from "@/model/costs";
import type { DecisionRule } from "@/model/decisionRules";

/** A decision as it is edited, and as it is sent. Its projects follow from its phase's result. */
export interface Plan {
  phase: number;
  rule: DecisionRule;
  /** What was done by hand, whatever the rule and phase. At most one for a project, by its id. */
  overrides: Override[];
  note: string | null;
}

export interface Override {
  project: string;
  action: Schemas["Override"]["action"];
  reason: string;
}

/** What a plan needs of the phase that it rests on. */
export interface Basis {
  number: number;
  result: Pick<BandResult, DecisionRule> & { projects: { id: string }[] };
}

export function startPlan({ number }: Pick<Basis, "number">, rule: DecisionRule): Plan {
  return { phase: number, rule, overrides: [], note: null };
}

export function planOf(choice: Schemas["Choice"]): Plan {
  const { phase, rule, note } = choice;
  const overrides = [...choice.overrides, ...(choice.dormant_overrides ?? [])].map(
    ({ project, action, reason }) => ({ project, action, reason: reason ?? "" }),
  );
  return { phase, rule, overrides: overrides.sort(byProject), note };
}

/** The rule's portfolio with the overrides made on it, in the model's order. */
export function projectsOf(plan: Plan, { result }: Basis): string[] {
  const funded = new Set(result[plan.rule].projects);
  for (const { project, action } of plan.overrides) {
    if (action === "added") funded.add(project);
    else funded.delete(project);
  }
  return result.projects.map(({ id }) => id).filter((id) => funded.has(id));
}

/** Where the plan departs from its rule's portfolio: the added first, in the model's order. */
export function overridesOf(plan: Plan, { result }: Basis): Override[] {
  const recommended = new Set(result[plan.rule].projects);
  const made = new Map(plan.overrides.map((override) => [override.project, override]));
  const departures = result.projects.flatMap(({ id }) => {
    const override = made.get(id);
    return override && (override.action === "added") !== recommended.has(id) ? [override] : [];
  });
  return departures.sort((one, other) => one.action.localeCompare(other.action));
}

/** The overrides that change nothing here: the rule agrees, or the phase lacks the project. */
export function dormantOverridesOf(plan: Plan, basis: Basis): Override[] {
  const departures = new Set(overridesOf(plan, basis));
  return plan.overrides.filter((override) => !departures.has(override));
}

/** In place of any other override of that project. */
export function withOverride(plan: Plan, override: Override): Plan {
  const { overrides } = withoutOverride(plan, override.project);
  return { ...plan, overrides: [...overrides, override].sort(byProject) };
}

export function withoutOverride(plan: Plan, project: string): Plan {
  return { ...plan, overrides: plan.overrides.filter((each) => each.project !== project) };
}

/** An override that agrees stays, with its reason. One that does not goes, and its reason too. */
export function withProjects(plan: Plan, { number, result }: Basis, projects: string[]): Plan {
  const [funded, recommended] = [new Set(projects), new Set(result[plan.rule].projects)];
  const made = new Map(plan.overrides.map((override) => [override.project, override]));
  for (const { id } of result.projects) {
    const action = funded.has(id) ? "added" : "removed";
    if (made.get(id)?.action === action) continue;
    if (funded.has(id) === recommended.has(id)) made.delete(id);
    else made.set(id, { project: id, action, reason: "" });
  }
  return { ...plan, phase: number, overrides: [...made.values()].sort(byProject) };
}

export function withFunding(plan: Plan, basis: Basis, project: string, funded: boolean): Plan {
  const others = projectsOf(plan, basis).filter((id) => id !== project);
  return withProjects(plan, basis, funded ? [...others, project] : others);
}

/** The same projects in another phase, as far as it has them, and any that were added by hand. */
export function carryOver(plan: Plan, from: Basis, to: Basis): Plan {
  const added = plan.overrides.filter(({ action }) => action === "added");
  return withProjects(plan, to, [...projectsOf(plan, from), ...added.map((each) => each.project)]);
}

function byProject(one: Override, other: Override): number {
  return one.project < other.project ? -1 : 1;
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
  return { spent: toCostDecimals(spent), left: toCostDecimals(budgetOf(resource) - spent) };
}

/** From the low end to the high end. */
export function costRangeOf(
  resource: Resource,
  model: Pick<Model, "projects" | "rules">,
  ids: string[],
): [number, number] {
  const at = (fit: Fit) => spendingOn({ ...resource, fit }, model, ids).spent;
  return [at("low"), at("high")];
}

/** The middle of two costs has seven decimals at most, so anything finer is noise. */
function toCostDecimals(amount: number): number {
  return Number(amount.toFixed(7)) + 0;
}
