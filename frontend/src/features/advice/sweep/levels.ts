import { scaleLinear } from "d3-scale";
import type { Model, Resource, Schemas } from "@/api/types";
import { optionNames } from "@/model/bands";
import { labelOf } from "@/model/labels";
import { sum } from "@/ui/collections";
import {
  formatAmount,
  formatCount,
  formatList,
  formatNumber,
  formatRounded,
  joinAmounts,
  plural,
  tidy,
} from "@/ui/format";

/** Which budgets a sweep tries, and how its answer is laid out. */

export type Level = Schemas["BudgetLevel"];
export type Standing = Schemas["ProjectResult"];

export interface Span {
  from: number | null;
  to: number | null;
  step: number | null;
}

export interface Line {
  id: string;
  name: string;
  /** Names, by id, if it has options. */
  options?: Record<string, string>;
  /** One for each level, and undefined where it has no result or it is too early to say. */
  standings: (Standing | undefined)[];
  group: "always" | "moving" | "never";
}

const MOST_LEVELS = 41;
const STEPS_EACH_WAY = 5;

/** Round steps on either side of the present budget, out to about half of it. */
export function spanAround(budget: number): Span {
  const [, step = 1] = scaleLinear([0, budget || 10], [0, 1]).ticks(2 * STEPS_EACH_WAY);
  const below = Math.min(STEPS_EACH_WAY, Math.floor(budget / step));
  return { from: tidy(budget - below * step), to: tidy(budget + STEPS_EACH_WAY * step), step };
}

/** The budgets, or else a sentence on what is wrong. */
export function budgetsIn({ from, to, step }: Span): number[] | string {
  if (from === null || to === null || step === null || Number.isNaN(from + to + step)) {
    return "Give all three as numbers.";
  }
  if (from < 0 || to <= from) return "Start at 0 or more, and end above the start.";
  if (step <= 0) return "The step must be above 0.";
  const steps = Math.ceil(tidy((to - from) / step));
  if (steps >= MOST_LEVELS) return `That is over ${MOST_LEVELS} budgets. Take larger steps.`;
  const before = Array.from({ length: steps }, (_, place) => from + place * step);
  return [...new Set([...before, to].map((budget) => Number(budget.toFixed(6))))];
}

/** Rounded, unless two budgets would then read the same. */
export function budgetNames(levels: Pick<Level, "budget">[], { unit }: Resource): string[] {
  const largest = Math.max(...levels.map(({ budget }) => budget));
  const rounded = levels.map(({ budget }) => formatRounded(budget, unit, largest));
  const distinct = new Set(rounded).size === levels.length;
  return distinct ? rounded : levels.map(({ budget }) => formatAmount(budget, unit));
}

/** A line for each project, the most often funded first. */
export function linesOf({ projects }: Pick<Model, "projects">, levels: Level[]): Line[] {
  const total = ({ standings }: Line) => sum(standings.map((each) => each?.core_index ?? 0));
  return projects
    .map((project, place): Line => {
      const standings = levels.map(({ result }) => {
        const standing = result?.projects[place];
        return result?.too_early && !standing?.proven ? undefined : standing;
      });
      const options = project.options?.length ? optionNames(project) : undefined;
      return {
        id: project.id,
        name: labelOf(project),
        options,
        standings,
        group: groupOf(standings.filter((_, at) => levels[at]?.result)),
      };
    })
    .toSorted((one, other) => total(other) - total(one));
}

function groupOf(standings: Line["standings"]): Line["group"] {
  const everywhere = (status: string) => standings.every((each) => each?.status === status);
  if (everywhere("core")) return "always";
  return everywhere("exterior") ? "never" : "moving";
}

/** An estimate, or no answer in time. A conflict is certain. */
export function isUncertain({ result, conflict }: Level): boolean {
  return !result?.exact && !conflict;
}

/** Why some statuses are drawn as not proven, to follow "Fund" or "Drop". Empty if none is. */
export function unprovenInWords(levels: Pick<Level, "result">[]): string {
  const estimated = levels.some(({ result }) => result && !result.exact && !result.too_early);
  const chosen = levels.some(({ result }) => result?.projects.some((each) => each.chosen));
  return [estimated && "so far", chosen && "by choice"].filter(Boolean).join(" or ");
}

export function headlineOf(lines: Line[], levels: Level[], resource: Resource): string {
  const solved = levels.filter(({ result }) => result);
  const [first, last] = [solved[0], solved.at(-1)];
  const uncertain = levels.some(isUncertain);
  if (!first || !last) {
    return `No portfolio ${uncertain ? "was found in time" : "meets the rules"} on any of these budgets.`;
  }
  const names = budgetNames(levels, resource);
  const [from = "", to = ""] = [first, last].map((level) => names[levels.indexOf(level)]);
  const values = [first, last].map(({ value_low }) => formatNumber(value_low ?? 0));
  if (first === last) {
    return `Only ${from} has a result, with a guaranteed value of ${values[0]}.`;
  }
  const course =
    values[0] === values[1] ? `stays at ${values[0]}` : `goes from ${values.join(" to ")}`;
  const worth = `The guaranteed value ${course}.`;
  const early = solved.filter(({ result }) => result?.too_early).length;
  if (early > 0) {
    const where = early === solved.length ? "these budgets" : `${early} of these budgets`;
    return `At ${where} it is too early to say what to fund, so only proven statuses are shown. ${worth}`;
  }
  const opening = uncertain ? "By this estimate, from" : "From";
  return `${opening} ${joinAmounts(from, " to ", to, resource.unit)}, ${groupsInWords(lines)}. ${worth}`;
}

function groupsInWords(lines: Line[]): string {
  const count = (wanted: Line["group"]) => lines.filter(({ group }) => group === wanted).length;
  if (count("moving") === lines.length) return "no project is Fund throughout, or Drop throughout";
  const parts = [
    { count: count("always"), one: "is Fund throughout", many: "are Fund throughout" },
    { count: count("never"), one: "is Drop throughout", many: "are Drop throughout" },
    { count: count("moving"), one: "lies in between", many: "lie in between" },
  ].filter((part) => part.count > 0);
  return formatList(
    parts.map(
      ({ count, one, many }, place) =>
        `${place === 0 ? formatCount(count, "project") : formatNumber(count)} ${plural(count, one, many)}`,
    ),
  );
}
