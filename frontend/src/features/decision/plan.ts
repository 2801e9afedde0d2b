import type { Model, PlanEntry, Project, Resource, Schemas } from "@/api/types";
import { budgetOf, countedCost, type Fit, synergiesAmong, toCostDecimals } from "@/model/costs";
import type { DecisionRule } from "@/model/decisionRules";
import { alternativeOf, type PlanEntries } from "@/model/plans";
import { differences, type Entries, entriesIn, nearestEntry, sameEntry } from "./entries";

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
  option?: string;
  start?: string;
  reason: string;
}

/** What a plan needs of the phase that it rests on. */
export interface Basis {
  number: number;
  model: Pick<Model, "projects" | "periods">;
  result: Record<DecisionRule, { projects: string[]; plan?: PlanEntries }>;
}

export function startPlan({ number }: Pick<Basis, "number">, rule: DecisionRule): Plan {
  return { phase: number, rule, overrides: [], note: null };
}

export function planOf(choice: Schemas["Choice"]): Plan {
  const { phase, rule, note } = choice;
  const overrides = [...choice.overrides, ...(choice.dormant_overrides ?? [])].map(
    ({ project, action, option, start, reason }) => ({
      project,
      action,
      ...(option && { option }),
      ...(start && { start }),
      reason: reason ?? "",
    }),
  );
  return { phase, rule, overrides: overrides.sort(byProject), note };
}

/** The rule's portfolio with the overrides made on it, in the model's order. */
export function entriesOf(plan: Plan, { model, result }: Basis): Entries {
  const [recommended, made] = [entriesIn(result[plan.rule]), byId(plan)];
  return new Map(
    model.projects.flatMap((project) => {
      const entry = entryAfter(made.get(project.id), project, recommended.get(project.id), model);
      return entry ? [[project.id, entry] as const] : [];
    }),
  );
}

/** What it leaves unsaid stays, if it can. One that is not open to the project changes nothing. */
function entryAfter(
  override: Override | undefined,
  project: Project,
  entry: PlanEntry | undefined,
  { periods = [] }: Basis["model"],
): PlanEntry | undefined {
  if (!override) return entry;
  if (override.action === "removed" || (override.action === "changed" && !entry)) return undefined;
  const { option = entry?.option, start } = override;
  const after = nearestEntry(project, { option, start: start ?? entry?.start }, periods);
  return after.option === option && (!start || after.start === start) ? after : entry;
}

/** Where the plan departs from its rule's portfolio: the added, the removed, then the changed. */
export function overridesOf(plan: Plan, basis: Basis): Override[] {
  const recommended = entriesIn(basis.result[plan.rule]);
  const { entering, leaving, changed } = differences(recommended, entriesOf(plan, basis));
  const made = byId(plan);
  return [...entering, ...leaving, ...changed].flatMap((id) => made.get(id) ?? []);
}

/** What an override that is not dormant does. Adding what the rule holds can only change it. */
export function effectOf({ project, action }: Override, recommended: Entries): Override["action"] {
  return action === "added" && recommended.has(project) ? "changed" : action;
}

/** The overrides that change nothing here: the rule agrees, or the phase lacks what they name. */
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
export function withEntries(plan: Plan, { number, model, result }: Basis, entries: Entries): Plan {
  const [recommended, made] = [entriesIn(result[plan.rule]), byId(plan)];
  for (const project of model.projects) {
    const { id } = project;
    const [wanted, usual] = [entries.get(id), recommended.get(id)];
    if (sameEntry(entryAfter(made.get(id), project, usual, model), wanted)) continue;
    if (sameEntry(usual, wanted)) made.delete(id);
    else made.set(id, { project: id, ...departure(usual, wanted), reason: "" });
  }
  return { ...plan, phase: number, overrides: [...made.values()].sort(byProject) };
}

/** A change says only what differs, so that the rest follows the rule. */
function departure(usual?: PlanEntry, wanted?: PlanEntry): Omit<Override, "project" | "reason"> {
  if (!wanted) return { action: "removed" };
  if (!usual) return { action: "added", ...wanted };
  return {
    action: "changed",
    ...(wanted.option !== usual.option && { option: wanted.option }),
    ...(wanted.start !== usual.start && { start: wanted.start }),
  };
}

/** With no entry the project is not funded. Trying another option or start keeps the reason. */
export function withEntry(plan: Plan, basis: Basis, project: string, entry?: PlanEntry): Plan {
  const entries = new Map(entriesOf(plan, basis));
  const earlier = overridesOf(plan, basis).find((each) => each.project === project);
  const adjusted = entry && entries.has(project);
  if (entry) entries.set(project, entry);
  else entries.delete(project);
  const next = withEntries(plan, basis, entries);
  const made = byId(next).get(project);
  return adjusted && earlier && made
    ? withOverride(next, { ...made, reason: earlier.reason })
    : next;
}

/** The same portfolio in another phase, as far as it can be, and what was added by hand. */
export function carryOver(plan: Plan, from: Basis, to: Basis): Plan {
  const added = plan.overrides.filter(({ action }) => action === "added");
  const wanted = new Map<string, PlanEntry>([
    ...added.map(({ project, option, start }) => [project, { option, start }] as const),
    ...entriesOf(plan, from),
  ]);
  const entries = to.model.projects.flatMap((project) => {
    const entry = wanted.get(project.id);
    return entry
      ? [[project.id, nearestEntry(project, entry, to.model.periods ?? [])] as const]
      : [];
  });
  return withEntries(plan, to, new Map(entries));
}

function byId({ overrides }: Plan): Map<string, Override> {
  return new Map(overrides.map((override) => [override.project, override]));
}

function byProject(one: Override, other: Override): number {
  return one.project < other.project ? -1 : 1;
}

/** What a portfolio uses of a resource, and what is left: negative when over budget. */
export function spendingOn(
  resource: Resource,
  model: Pick<Model, "projects" | "rules">,
  entries: Entries,
) {
  const chosen = model.projects
    .filter(({ id }) => entries.has(id))
    .map((project) => alternativeOf(project, entries.get(project.id)?.option));
  const spent = [...chosen, ...synergiesAmong(model, [...entries.keys()])].reduce(
    (sum, { costs }) => sum + countedCost(costs?.[resource.id], resource),
    0,
  );
  return { spent: toCostDecimals(spent), left: toCostDecimals(budgetOf(resource) - spent) };
}

/** From the low end to the high end. */
export function costRangeOf(
  resource: Resource,
  model: Pick<Model, "projects" | "rules">,
  entries: Entries,
): [number, number] {
  const at = (fit: Fit) => spendingOn({ ...resource, fit }, model, entries).spent;
  return [at("low"), at("high")];
}
