import type { Model, PlanEntry, Project, Resource, Schemas } from "@/api/types";
import { budgetOf, countedCost, type Fit, synergiesAmong, toCostDecimals } from "@/model/costs";
import { type DecisionRule, isRule, type Origin } from "@/model/decisionRules";
import { alternativeOf, nearestEntry, type PlanEntries, planIn } from "@/model/plans";
import { differences, type Entries, entriesIn, sameEntry } from "./entries";

/** The portfolio that overrides are made on. */
export interface Start {
  rule: Origin;
  /** The session's list, for the rule "list". The server has its own copy, so this is not sent. */
  listed?: PlanEntries;
  /** For the rule "compromise": the round's, as it was when the decision took it. */
  compromise?: { round: number; plan: PlanEntries };
}

/** A decision as it is edited, and as it is sent. Its projects follow from its phase's result. */
export interface EditedChoice extends Start {
  phase: number;
  /** Every change made by hand, sorted by project. They outlast a change of rule or phase. */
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

/** What a choice needs of the phase that it rests on. */
export interface Basis {
  number: number;
  model: Pick<Model, "projects" | "periods">;
  result: Record<DecisionRule, { projects: string[]; plan?: PlanEntries }>;
}

export function startChoice({ number }: Pick<Basis, "number">, rule: Origin): EditedChoice {
  return { phase: number, rule, overrides: [], note: null };
}

export function editedFrom(choice: Schemas["Choice"]): EditedChoice {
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
  const listed = rule === "list" && { listed: choice.recommended_plan };
  const { round, recommended_plan: plan = {} } = choice;
  const compromise = round ? { compromise: { round, plan } } : {};
  return { phase, rule, ...listed, ...compromise, overrides: overrides.sort(byProject), note };
}

/** The rule's portfolio in this phase, or as much of the list or the compromise as the phase has. */
export function startingEntries(
  { rule, listed, compromise }: Start,
  { model, result }: Omit<Basis, "number">,
): Entries {
  if (isRule(rule)) return entriesIn(result[rule]);
  const plan = rule === "list" ? listed : compromise?.plan;
  return new Map(Object.entries(planIn(model, plan ?? {})));
}

/** The rule's portfolio with the overrides made on it, in the model's order. */
export function entriesOf(edited: EditedChoice, { model, result }: Basis): Entries {
  const recommended = startingEntries(edited, { model, result });
  const made = byId(edited);
  return new Map(
    model.projects.flatMap((project) => {
      const entry = entryAfter(made.get(project.id), project, recommended.get(project.id), model);
      return entry ? [[project.id, entry] as const] : [];
    }),
  );
}

/**
 * The project's entry once the override is applied. An option or start that the override does not
 * name is kept where possible. If it names one that the project cannot have, nothing changes.
 */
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

/** Where the choice departs from its rule's portfolio: the added, the removed, then the changed. */
export function overridesOf(edited: EditedChoice, basis: Basis): Override[] {
  const recommended = startingEntries(edited, basis);
  const { entering, leaving, changed } = differences(recommended, entriesOf(edited, basis));
  const made = byId(edited);
  return [...entering, ...leaving, ...changed].flatMap((id) => made.get(id) ?? []);
}

/** What an override does here. To add a project that the rule already holds is to change it. */
export function effectOf({ project, action }: Override, recommended: Entries): Override["action"] {
  return action === "added" && recommended.has(project) ? "changed" : action;
}

/** The overrides that change nothing here: the rule agrees, or the phase lacks what they name. */
export function dormantOverridesOf(edited: EditedChoice, basis: Basis): Override[] {
  const departures = new Set(overridesOf(edited, basis));
  return edited.overrides.filter((override) => !departures.has(override));
}

/** In place of any other override of that project. */
export function withOverride(edited: EditedChoice, override: Override): EditedChoice {
  const { overrides } = withoutOverride(edited, override.project);
  return { ...edited, overrides: [...overrides, override].sort(byProject) };
}

export function withoutOverride(edited: EditedChoice, project: string): EditedChoice {
  return { ...edited, overrides: edited.overrides.filter((each) => each.project !== project) };
}

/**
 * The choice with the overrides that make `entries` its portfolio. An override that already gives
 * the wanted entry is kept with its reason. Any other is replaced, and its reason is lost.
 */
export function withEntries(
  edited: EditedChoice,
  { number, model, result }: Basis,
  entries: Entries,
): EditedChoice {
  const recommended = startingEntries(edited, { model, result });
  const made = byId(edited);
  for (const project of model.projects) {
    const { id } = project;
    const [wanted, usual] = [entries.get(id), recommended.get(id)];
    if (sameEntry(entryAfter(made.get(id), project, usual, model), wanted)) continue;
    if (sameEntry(usual, wanted)) made.delete(id);
    else made.set(id, { project: id, ...departure(usual, wanted), reason: "" });
  }
  return { ...edited, phase: number, overrides: [...made.values()].sort(byProject) };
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
export function withEntry(
  edited: EditedChoice,
  basis: Basis,
  project: string,
  entry?: PlanEntry,
): EditedChoice {
  const entries = new Map(entriesOf(edited, basis));
  const earlier = overridesOf(edited, basis).find((each) => each.project === project);
  const adjusted = entry && entries.has(project);
  if (entry) entries.set(project, entry);
  else entries.delete(project);
  const next = withEntries(edited, basis, entries);
  const made = byId(next).get(project);
  return adjusted && earlier && made
    ? withOverride(next, { ...made, reason: earlier.reason })
    : next;
}

/** Keeps the same portfolio in another phase where possible, with all that was added by hand. */
export function carryOver(edited: EditedChoice, from: Basis, to: Basis): EditedChoice {
  const added = edited.overrides.filter(({ action }) => action === "added");
  const wanted = new Map<string, PlanEntry>([
    ...added.map(({ project, option, start }) => [project, { option, start }] as const),
    ...entriesOf(edited, from),
  ]);
  const entries = to.model.projects.flatMap((project) => {
    const entry = wanted.get(project.id);
    return entry
      ? [[project.id, nearestEntry(project, entry, to.model.periods ?? [])] as const]
      : [];
  });
  return withEntries(edited, to, new Map(entries));
}

function byId({ overrides }: EditedChoice): Map<string, Override> {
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
