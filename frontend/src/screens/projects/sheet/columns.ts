import type { Criterion, Resource, Score } from "@/api/types";
import { FIT_WORDS, fitOf } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { scoreEnds } from "@/model/scores";
import { formatAmount, formatNumber, formatPercent } from "@/ui/format";
import { type DecimalMark, unambiguous } from "@/ui/parsing";
import { readQuantity, readScore, scoreText } from "./parsing";
import {
  type Alternative,
  alternativesIn,
  costIn,
  type Entry,
  type Sheet,
  valueAt,
  withValue,
} from "./sheet";

/** The grid's columns: how each shows, reads, orders and checks a project's cell. */

export interface Column {
  /** The cell's place within a project, as the server's flaws name it: "scores.damage". */
  key: string;
  kind: "name" | "cost" | "score" | "tag" | "description";
  title: string;
  subtitle?: string;
  /** What may be typed. */
  advice: string;
  /** In full, to edit or copy. */
  text: (project: Entry) => string;
  /** Rounded, to read. */
  shown?: (project: Entry) => string;
  /** Text that cannot be read is kept as it is, and shows as a flaw. */
  write: (project: Entry, text: string, proven?: DecimalMark) => Entry;
  /** What its numbers are read with, where it holds numbers. */
  numbers?: Pick<Criterion, "unit" | "levels">;
  /** What it sorts by, where that is not its text. */
  size?: (project: Entry) => number;
  flaw?: (project: Entry) => string | null;
  /** Allowed, but as likely to be a slip: 60 for 6. */
  doubtful?: (project: Entry) => boolean;
  /** What the cell comes to, where its text does not say it all. */
  meaning?: (project: Entry) => string | null;
}

export function columnsOf(sheet: Sheet, tags: readonly string[]): Column[] {
  return [
    NAME,
    ...sheet.resources.map(costColumn),
    ...sheet.criteria.map(scoreColumn),
    ...tags.map(tagColumn),
    DESCRIPTION,
  ];
}

/** "± 2.5 %", or nothing. */
export function toleranceText({ tolerance, unit }: Criterion): string {
  if (!tolerance) return "";
  const { kind, amount } = tolerance;
  return `±\u00a0${kind === "percent" ? formatPercent(amount / 100, 2) : formatAmount(amount, unit)}`;
}

/** The low and high end of a score, over all options, tolerance included. NaN if there is none. */
export function endsOf(project: Alternative, criterion: Criterion): [number, number] {
  const ends = alternativesIn(project).flatMap(({ scores }) => {
    const score = valueAt(scores, criterion.id);
    const own = score === undefined ? [] : scoreEnds(criterion, score);
    return own.some(Number.isNaN) ? [] : own;
  });
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [Number.NaN, Number.NaN];
}

export function liesBeyondScale(project: Alternative, criterion: Criterion): boolean {
  const { worst, best } = criterion;
  const [low, high] = [Math.min(worst, best), Math.max(worst, best)];
  return endsOf(project, criterion).some((end) => end < low || end > high);
}

const NAME: Column = {
  key: "name",
  kind: "name",
  title: "Project",
  advice: "Type a name, or paste rows from a spreadsheet.",
  text: labelOf,
  write: (project, text) => ({ ...project, name: text.trim() || null }),
};

const DESCRIPTION: Column = {
  key: "description",
  kind: "description",
  title: "Description",
  advice: "A few words for the room. Alt+Enter starts a new line.",
  text: (project) => project.description ?? "",
  write: (project, text) => ({ ...project, description: text.trim() || null }),
};

function tagColumn(tag: string): Column {
  return {
    key: `tags.${tag}`,
    kind: "tag",
    title: tag,
    subtitle: "tag",
    advice: "Rules can count the projects that share a tag, or bound what they cost.",
    text: (project) => String(valueAt(project.tags, tag) ?? ""),
    write: (project, text) => ({
      ...project,
      tags: withValue(project.tags, tag, text.trim() || undefined),
    }),
  };
}

function costColumn(resource: Resource): Column {
  const costOf = (project: Entry) => (valueAt(project.costs, resource.id) ?? "") as Score;
  return {
    key: `costs.${resource.id}`,
    kind: "cost",
    title: labelOf(resource),
    subtitle: resource.unit ?? undefined,
    advice: "What the project takes from this budget: a number, or a range such as 90-120.",
    numbers: { unit: resource.unit },
    text: (project) => scoreText(costOf(project), (end) => unambiguous(String(end), resource.unit)),
    shown: (project) => scoreText(costOf(project), formatNumber),
    write: (project, text, proven) => {
      const cost = readQuantity(text, resource.unit, proven) ?? (text.trim() || undefined);
      return { ...project, costs: withValue(project.costs, resource.id, cost) };
    },
    size: (project) => costIn(project, resource),
    flaw: (project) => {
      const cost = costOf(project);
      if (cost === "") return "The cost is missing.";
      const unread = Number.isNaN(costIn(project, resource));
      return unread ? `“${scoreText(cost)}” is not a number or a range.` : null;
    },
    meaning: (project) => {
      if (!Array.isArray(costOf(project))) return null;
      const amount = formatAmount(costIn(project, resource), resource.unit);
      return `Counts as ${amount}, its ${FIT_WORDS[fitOf(resource)]}.`;
    },
  };
}

function scoreColumn(criterion: Criterion): Column {
  const scoreOf = (project: Entry) => valueAt(project.scores, criterion.id) ?? "";
  const levels = (criterion.levels ?? []).map(({ name }) => name).join(", ");
  const forms = levels ? `a number, a range or a level (${levels})` : "a number or a range";
  return {
    key: `scores.${criterion.id}`,
    kind: "score",
    title: labelOf(criterion),
    subtitle: [criterion.unit, toleranceText(criterion)].filter(Boolean).join(" · "),
    advice: `Type ${forms}, such as 4, 3-5 or 4 ± 1.`,
    numbers: criterion,
    text: (project) =>
      scoreText(scoreOf(project), (end) => unambiguous(String(end), criterion.unit)),
    shown: (project) => scoreText(scoreOf(project), formatNumber),
    write: (project, text, proven) => {
      const score = readScore(text, criterion, proven) ?? (text.trim() || undefined);
      return { ...project, scores: withValue(project.scores, criterion.id, score) };
    },
    size: (project) => endsOf(project, criterion).reduce((low, high) => (low + high) / 2),
    flaw: (project) => {
      const score = scoreOf(project);
      if (score === "") return "The score is missing. If nobody knows it, give a wide range.";
      const unread = endsOf(project, criterion).some(Number.isNaN);
      return unread ? `“${scoreText(score)}” is not ${forms}.` : null;
    },
    doubtful: (project) => liesBeyondScale(project, { ...criterion, tolerance: null }),
    meaning: (project) => {
      const [low, high] = endsOf(project, criterion);
      const counted = low === high ? low : [low, high];
      const inFull = scoreText(counted, (end) => formatNumber(end, 8));
      const amount = [inFull, criterion.unit].filter(Boolean).join(" ");
      const beyond = liesBeyondScale(project, criterion) ? ", which reaches beyond the scale" : "";
      const plain = scoreText(scoreOf(project), formatNumber) === inFull && !beyond;
      return plain || Number.isNaN(low) ? null : `Counts as ${amount}${beyond}.`;
    },
  };
}
