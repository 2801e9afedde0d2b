import type { Cost, Schemas } from "@/api/types";
import { costEnds } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { ownValue } from "@/ui/collections";
import { delayedIn } from "../periods/periods";
import { readQuantity, scoreText } from "../sheet/parsing";
import type { Sheet } from "../sheet/sheet";

/** What a synergy does, while its sentence is being filled in. */

type Synergy = Schemas["SynergyRule"];

/** A cost or a score that a synergy can change. */
export interface Target {
  key: string;
  section: "costs" | "scores";
  id: string;
  label: string;
  unit?: string | null;
}

export interface Effect {
  target: Target;
  way: "rises" | "falls";
  /** As typed: a number or a range. */
  amount: string;
}

function targetsOf({ resources, criteria }: Sheet): Target[] {
  const target = (section: Target["section"], part: Omit<Target, "key" | "section" | "label">) => ({
    key: `${section}.${part.id}`,
    section,
    id: part.id,
    label: labelOf(part),
    unit: part.unit,
  });
  return [
    ...resources.map((resource) => target("costs", resource)),
    ...criteria.map((criterion) => target("scores", criterion)),
  ];
}

/**
 * On a curve, what an extra amount is worth would depend on the score that it is added to. And a
 * synergy's cost belongs to no pot.
 */
export function editableTargets(sheet: Sheet): Target[] {
  return targetsOf({
    ...sheet,
    criteria: sheet.criteria.filter(({ curve }) => !curve?.length),
    resources: sheet.resources.filter(({ pots }) => !pots?.length),
  });
}

/** Why the model could not hold this synergy, if it could not. */
export function obstacleTo(rule: Synergy, sheet: Sheet): string | null {
  const potted = sheet.resources.find(
    ({ id, pots }) => pots?.length && costEnds(ownValue(rule.costs ?? {}, id)).some(Boolean),
  );
  if (potted) return `${labelOf(potted)} has pots, and a joint cost or saving belongs to no pot.`;
  const late = delayedIn(rule, sheet);
  if (!late) return null;
  return `${late} may start late, and scores gained together cannot lose value with delay. Let it start only in the first period, or set the loss for delay to 0.`;
}

export function blankEffect(target: Target): Effect {
  return { target, way: target.section === "costs" ? "falls" : "rises", amount: "" };
}

/** The rule's changes as the form shows them: a change of −5 "falls by" 5. */
export function effectsOf(rule: Synergy, sheet: Sheet): Effect[] {
  return targetsOf(sheet).flatMap((target) => {
    const change = ownValue(rule[target.section] ?? {}, target.id);
    if (change === undefined) return [];
    const [low, high] = costEnds(change);
    const way = low < 0 && high <= 0 ? "falls" : "rises";
    return [{ target, way, amount: scoreText(signed(way, change)) }];
  });
}

/** The rule, or else a sentence on what it still needs. */
export function synergyOf(projects: string[], effects: Effect[]): Synergy | string {
  if (projects.length < 2) return "Name two projects or more.";
  if (effects.length === 0) return "Say what changes.";
  const changes: Record<Target["section"], Record<string, Cost>> = { costs: {}, scores: {} };
  for (const { target, way, amount } of effects) {
    const size = readQuantity(amount, target.unit);
    if (size === null) return `Give the change in ${target.label} as a number or a range.`;
    changes[target.section][target.id] = signed(way, size);
  }
  return { kind: "synergy", projects, ...changes };
}

function signed(way: Effect["way"], size: Cost): Cost {
  if (way === "rises") return size;
  return typeof size === "number" ? 0 - size : size.map((end) => 0 - end).toReversed();
}
