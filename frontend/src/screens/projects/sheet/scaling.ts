import type { Cost, Criterion, Score } from "@/api/types";
import { byPeriod } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { scoreEnds } from "@/model/scores";
import { withOptions } from "./options";
import { type Alternative, costIn, isCost, type Sheet, type SheetProject } from "./sheet";

/** Smaller versions of a project, at a share of its cost and of its value. */

const PERCENTS = [75, 50];
const COST_DECIMALS = 6;
/** A scaled score is rounded to a millionth of its scale or so. */
const SCORE_DIGITS = 6;

/** The option that is scaled: the chosen one, or else the costliest. */
export function fullOption(sheet: Sheet, project: SheetProject, chosen?: string): Alternative {
  const [resource] = sheet.resources;
  const { options } = withOptions(project);
  const size = (option: Alternative) => (resource && costIn(option, resource)) || 0;
  const costliest = options.reduce((most, each) => (size(each) > size(most) ? each : most));
  return options.find(({ id }) => id === chosen) ?? costliest;
}

/** Their ids follow from the full one's, so a second time rewrites them and adds no more. */
export function scaledVersions(
  sheet: Sheet,
  project: SheetProject,
  chosen?: string,
): Alternative[] {
  const full = fullOption(sheet, project, chosen);
  const idAt = (percent: number) => `${full.id.slice(0, 190)}-${percent}`;
  const family = [full.id, ...PERCENTS.map(idAt)];
  const alone = (project.options ?? []).every(({ id }) => family.includes(id));
  return PERCENTS.map((percent) => {
    const share = percent / 100;
    const earlier = project.options?.find(({ id }) => id === idAt(percent));
    const costs = Object.entries(full.costs).map(([id, cost]) => [id, scaledCost(cost, share)]);
    const scores = Object.entries(full.scores).map(([id, score]) => {
      const criterion = sheet.criteria.find((each) => each.id === id);
      return [id, criterion ? scaledScore(score, criterion, share) : score];
    });
    return {
      id: idAt(percent),
      name: earlier?.name ?? (alone ? `${percent} %` : `${labelOf(full)} at ${percent} %`),
      costs: Object.fromEntries(costs),
      scores: Object.fromEntries(scores),
    };
  });
}

export function withScaledVersions(
  sheet: Sheet,
  project: SheetProject,
  chosen?: string,
): SheetProject {
  const { options, ...rest } = withOptions(project);
  const full = fullOption(sheet, project, chosen);
  const scaled = scaledVersions(sheet, project, chosen);
  const added = scaled.filter(({ id }) => options.every((each) => each.id !== id));
  const rewritten = options.map((each) => scaled.find(({ id }) => id === each.id) ?? each);
  const place = options.findIndex(({ id }) => id === full.id) + 1;
  return { ...rest, options: rewritten.toSpliced(place, 0, ...added) };
}

function scaledCost(cost: Alternative["costs"][string], share: number) {
  if (!isCost(cost)) return cost;
  const amount = (end: number) => Number((end * share).toFixed(COST_DECIMALS));
  const part = (each: Cost) => (Array.isArray(each) ? each.map(amount) : amount(each));
  if (typeof cost === "number" || Array.isArray(cost)) return part(cost);
  return { profile: byPeriod(cost).map(part) };
}

/** The score with that share of the value. Worst has value 0, and a curve is followed. */
export function scaledScore(score: Score, criterion: Criterion, share: number): Score {
  const { worst, best, curve = [], tolerance } = criterion;
  const ends = scoreEnds({ ...criterion, tolerance: null }, score);
  if (ends.some(Number.isNaN)) return score;
  const span = best - worst;
  const places = [0, ...curve.map((point) => (point.score - worst) / span), 1];
  const values = [0, ...curve.map((point) => point.value), 1];
  const decimals = Math.min(Math.max(SCORE_DIGITS - Math.ceil(Math.log10(Math.abs(span))), 0), 20);
  const scaled = (end: number) => {
    const value = share * interpolate(places, values, (end - worst) / span);
    return Number((worst + span * interpolate(values, places, value)).toFixed(decimals)) + 0;
  };
  const [low, high] = [scaled(Math.min(...ends)), scaled(Math.max(...ends))];
  // The tolerance widens a number but not a level, so a level becomes a range of no width.
  return Array.isArray(score) || (typeof score === "string" && tolerance) ? [low, high] : low;
}

/** Linear, also beyond the ends. Where `from` is flat, its first point counts. */
function interpolate(from: number[], to: number[], at: number): number {
  const found = from.findIndex((each, place) => place > 0 && at <= each);
  const end = found < 0 ? from.length - 1 : found;
  const [x0 = 0, x1 = 0] = from.slice(end - 1);
  const [y0 = 0, y1 = 0] = to.slice(end - 1);
  if (x0 === x1) return y0;
  return y0 + ((at - x0) * (y1 - y0)) / (x1 - x0);
}
