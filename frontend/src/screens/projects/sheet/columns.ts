import type { Criterion, Resource } from "@/api/types";
import { byPeriod, FIT_WORDS, fitOf, formatCost } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { alternativesOf } from "@/model/plans";
import { scoreEnds } from "@/model/scores";
import { ownValue } from "@/ui/collections";
import { formatAmount, formatCount, formatList, formatNumber, formatPercent } from "@/ui/format";
import { type DecimalMark, unambiguous } from "@/ui/parsing";
import { mandatoryIn } from "./mandatory";
import { costText, periodTexts, readCost, readScore, scoreText } from "./parsing";
import { markedName, OPTION_MARK, type Row, rowLabel } from "./rows";
import {
  type Alternative,
  costIn,
  isCost,
  isRecord,
  type Sheet,
  type WithOptions,
  withValue,
} from "./sheet";
import { readStarts, startsText } from "./starts";

/** The grid's columns: how each shows, reads, orders and checks a row's cell. */

export interface Column {
  /** The cell's place within a project or an option, as the server's flaws name it: "scores.damage". */
  key: string;
  kind: "name" | "cost" | "score" | "starts" | "mandatory" | "tag" | "description";
  title: string;
  subtitle?: string;
  /** What may be typed. */
  advice: string;
  /** In full, to edit or copy. */
  text: (row: Row) => string;
  /** Rounded, to read. */
  shown?: (row: Row) => string;
  /** Text that cannot be read is kept as it is, and shows as a flaw. */
  write: (row: Row, text: string, proven?: DecimalMark) => Row;
  /** Why a row has no cell here, if it has none. */
  absence?: (row: Row) => string | null;
  /** Shown faintly where there is no text: a default, or what the options span. */
  standIn?: (row: Row) => string;
  /** False for text that the cell has no way to keep. */
  accepts?: (text: string) => boolean;
  /** Cuts a text that holds several quantities. */
  parts?: (text: string) => string[];
  /** What a text would come to, shown under the cell while it is typed. */
  preview?: (row: Row, text: string) => [label: string, value: string][];
  /** What its numbers are read with, where it holds numbers. */
  numbers?: Pick<Criterion, "unit" | "levels">;
  /** What it sorts by, where that is not its text. */
  size?: (row: Row) => number;
  flaw?: (row: Row) => string | null;
  /** Allowed, but likely to be a typing error, such as 60 for 6. */
  doubtful?: (row: Row) => boolean;
  /** What the cell comes to, where its text does not say it all. */
  meaning?: (row: Row) => string | null;
}

/** Mandatory and starts have a column only where the sheet uses them, or the tick is asked for. */
export function columnsOf(sheet: Sheet, tags: readonly string[], tick = false): Column[] {
  const periods = sheet.periods ?? [];
  const timed = periods.length > 0 || sheet.projects.some(({ starts }) => starts);
  return [
    NAME,
    ...sheet.resources.map((resource) => ofAlternative(costColumn(resource, periods))),
    ...sheet.criteria.map((criterion) => ofAlternative(scoreColumn(criterion))),
    ...[
      ...(timed ? [startsColumn(periods)] : []),
      ...(tick || mandatoryIn(sheet).size > 0 ? [MANDATORY] : []),
      ...tags.map(tagColumn),
      DESCRIPTION,
    ].map(ofProject),
  ];
}

/** A cell on the clipboard. */
export function copiedText(column: Column, row: Row): string {
  if (column.absence?.(row)) return "";
  return column.kind === "name" && row.of ? `${OPTION_MARK} ${column.text(row)}` : column.text(row);
}

export function shownText(column: Column, row: Row): string {
  return column.absence?.(row) ? "" : (column.shown ?? column.text)(row);
}

/** For costs and scores, which the row of a project with options does not have. */
function ofAlternative(column: Column): Column {
  const absence = ({ options }: Row) =>
    options?.length ? "Each option has its own, in the rows below." : null;
  return absentWhere(column, absence);
}

/** For what an option's row does not have. */
function ofProject(column: Column): Column {
  const absence = ({ of }: Row) => (of ? "This is set in the project’s own row, above." : null);
  return absentWhere(column, absence);
}

function absentWhere(column: Column, absence: (row: Row) => string | null): Column {
  return {
    ...column,
    absence,
    flaw: (row) => (absence(row) ? null : (column.flaw?.(row) ?? null)),
    doubtful: (row) => !absence(row) && Boolean(column.doubtful?.(row)),
    meaning: (row) => absence(row) ?? column.meaning?.(row) ?? null,
  };
}

/** "480–1,200", for the row of a project with options. */
function spanText(row: Row, numbers: number[]): string {
  const read = numbers.filter((each) => !Number.isNaN(each));
  if (!row.options?.length || read.length === 0) return "";
  const [low, high] = [Math.min(...read), Math.max(...read)];
  return scoreText(low === high ? low : [low, high], formatNumber);
}

/** "± 2.5 %", or nothing. */
export function toleranceText({ tolerance, unit }: Criterion): string {
  if (!tolerance) return "";
  const { kind, amount } = tolerance;
  return `±\u00a0${kind === "percent" ? formatPercent(amount / 100, 2) : formatAmount(amount, unit)}`;
}

/** The low and high end of a score, over all options, tolerance included. NaN if there is none. */
export function endsOf(project: WithOptions, criterion: Criterion): [number, number] {
  const ends = alternativesOf(project).flatMap(({ scores }) => {
    const score = ownValue(scores, criterion.id);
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
  write: (row, text) => ({
    ...row,
    name: row.of ? optionName(row, text) : text.trim() || null,
  }),
  meaning: (row) => {
    if (row.mandatory && !row.options?.length) return "Mandatory: it is in every portfolio.";
    if (row.of) return "An option. Alt+↑ and Alt+↓ move it, and Alt+Enter adds another.";
    const count = row.mandatory ? "Exactly" : "At most";
    return row.options?.length ? `One project. ${count} one of its options is funded.` : null;
  },
};

/** Keeps the old name if the text is blank, or is the row's full label: "Cyber (Gold)". */
function optionName(row: Row, text: string): string {
  const name = markedName(text) ?? text.trim();
  return name && name.toLowerCase() !== rowLabel(row).toLowerCase() ? name : labelOf(row);
}

const [YES, NO] = [/^(y|yes|x|1|true|✓|✔|mandatory)$/i, /^(n|no|0|false|-|–|)$/i];

const MANDATORY: Column = {
  key: "mandatory",
  kind: "mandatory",
  title: "Mandatory",
  advice: "Click the box or press Space. A ticked project is in every portfolio.",
  text: ({ mandatory }) => (mandatory ? "yes" : ""),
  accepts: (text) => YES.test(text.trim()) || NO.test(text.trim()),
  write: (row, text) => ({ ...row, mandatory: YES.test(text.trim()) }),
  meaning: ({ mandatory, options }) =>
    mandatory && options?.length
      ? "In every portfolio, with one of its options. A rule may say which."
      : null,
};

function startsColumn(periods: string[]): Column {
  const [first, last] = [periods[0], periods.at(-1)];
  const text = ({ starts }: Row) => startsText(starts ?? [], periods);
  const forms = `${first}, a list, a range such as ${first} to ${last}, or “any”`;
  const none = "There are no periods. Add some, or clear this cell.";
  const shortest = (row: Row) => Math.min(...alternativesOf(row).map(periodsTaken));
  const tooLate = (row: Row) =>
    periods
      .slice(Math.max(0, periods.length - shortest(row) + 1))
      .filter((period) => row.starts?.includes(period));
  return {
    key: "starts",
    kind: "starts",
    title: "May start in",
    advice: first ? `Type ${forms}. Left blank, it starts in ${first}.` : none,
    text,
    // The late ones are kept, since a shorter profile or one more period opens them.
    shown: (row) => {
      const late = tooLate(row);
      const open = (row.starts ?? []).filter((period) => !late.includes(period));
      return open.length > 0 ? startsText(open, periods) : text(row);
    },
    standIn: ({ of }) => (of ? "" : (first ?? "")),
    write: ({ starts: _, ...row }, typed) =>
      typed.trim() ? { ...row, starts: readStarts(typed, periods) ?? [typed.trim()] } : row,
    size: ({ starts }) =>
      Math.min(...(starts ?? []).map((each) => periods.indexOf(each)), starts ? periods.length : 0),
    flaw: (row) => {
      if ((row.starts ?? []).every((start) => periods.includes(start))) return null;
      return first ? `“${text(row)}” is not among the periods: ${formatList(periods, 6)}.` : none;
    },
    meaning: (row) => {
      const closed = tooLate(row);
      if (closed.length === 0) return null;
      return `It lasts ${formatCount(shortest(row), "period")}, so a start in ${formatList(closed, 3)} would pass ${last}.`;
    },
  };
}

function periodsTaken({ costs }: Alternative): number {
  return Math.max(
    1,
    ...Object.values(costs).map((cost) => (isCost(cost) ? byPeriod(cost).length : 1)),
  );
}

const DESCRIPTION: Column = {
  key: "description",
  kind: "description",
  title: "Description",
  advice: "A few words for the room. Alt+Enter starts a new line.",
  text: (row) => row.description ?? "",
  write: (row, text) => ({ ...row, description: text.trim() || null }),
};

function tagColumn(tag: string): Column {
  return {
    key: `tags.${tag}`,
    kind: "tag",
    title: tag,
    subtitle: "tag",
    advice: "Rules can count the projects that share a tag, or bound what they cost.",
    text: (row) => String(ownValue(row.tags, tag) ?? ""),
    write: (row, text) => ({
      ...row,
      tags: withValue(row.tags, tag, text.trim() || undefined),
    }),
  };
}

function costColumn(resource: Resource, periods: string[]): Column {
  const { id, unit } = resource;
  const costOf = (row: Row) => ownValue(row.costs, id) ?? "";
  const timed = periods.length > 0;
  /** From the earliest start. Nothing for a cost that falls in one period. */
  function schedule(row: Row, cost: unknown): [string, string][] {
    if (!timed || !isCost(cost) || byPeriod(cost).length < 2) return [];
    const { starts } = row.of?.project ?? row;
    const start = Math.max(
      0,
      periods.findIndex((period) => starts?.includes(period)),
    );
    const parts = byPeriod(cost).map((part, later): [string, string] => [
      periods[start + later] ?? `After ${periods.at(-1)}`,
      formatCost(part, unit),
    ]);
    return [...parts, ["In all", formatCost(cost, unit)]];
  }
  return {
    key: `costs.${id}`,
    kind: "cost",
    title: labelOf(resource),
    subtitle: unit ?? undefined,
    advice: timed
      ? "A number, a range such as 90-120, or one for each period from its start: 600 then 400, or 600; 400."
      : "What the project takes from this budget: a number, or a range such as 90-120.",
    numbers: { unit },
    parts: periodTexts,
    text: (row) => costText(costOf(row), (end) => unambiguous(String(end), unit)),
    shown: (row) => costText(costOf(row), formatNumber),
    standIn: (row) =>
      spanText(
        row,
        alternativesOf(row).map((own) => costIn(own, resource)),
      ),
    preview: (row, text) => schedule(row, readCost(text, unit)),
    write: (row, text, proven) => {
      const cost = readCost(text, unit, proven) ?? (text.trim() || undefined);
      return { ...row, costs: withValue(row.costs, id, cost) };
    },
    size: (row) => costIn(row, resource),
    flaw: (row) => {
      const cost = costOf(row);
      if (cost === "") return "The cost is missing.";
      if (!isCost(cost)) {
        const forms = timed
          ? "a number, a range or a profile such as 600 then 400"
          : "a number or a range";
        return `“${costText(cost)}” is not ${forms}.`;
      }
      return !timed && isRecord(cost)
        ? "This is a cost for each period, and there are no periods. Add some, or give one amount."
        : null;
    },
    meaning: (row) => {
      const cost = costOf(row);
      if (!isCost(cost)) return null;
      const parts = schedule(row, cost).map((pair) => pair.join(": "));
      const amount = formatAmount(costIn(row, resource), unit);
      const sentences = [
        parts.length > 0 && `From its earliest start, ${parts.join(" · ")}.`,
        byPeriod(cost).some(Array.isArray) &&
          `Counts as ${amount}, its ${FIT_WORDS[fitOf(resource)]}.`,
      ];
      return sentences.filter(Boolean).join(" ") || null;
    },
  };
}

function scoreColumn(criterion: Criterion): Column {
  const scoreOf = (row: Row) => ownValue(row.scores, criterion.id) ?? "";
  const levels = (criterion.levels ?? []).map(({ name }) => name).join(", ");
  const forms = levels ? `a number, a range or a level (${levels})` : "a number or a range";
  return {
    key: `scores.${criterion.id}`,
    kind: "score",
    title: labelOf(criterion),
    subtitle: [criterion.unit, toleranceText(criterion)].filter(Boolean).join(" · "),
    advice: `Type ${forms}, such as 4, 3-5 or 4 ± 1.`,
    numbers: criterion,
    text: (row) => scoreText(scoreOf(row), (end) => unambiguous(String(end), criterion.unit)),
    shown: (row) => scoreText(scoreOf(row), formatNumber),
    standIn: (row) => (row.options ? spanText(row, endsOf(row, criterion)) : ""),
    write: (row, text, proven) => {
      const score = readScore(text, criterion, proven) ?? (text.trim() || undefined);
      return { ...row, scores: withValue(row.scores, criterion.id, score) };
    },
    size: (row) => endsOf(row, criterion).reduce((low, high) => (low + high) / 2),
    flaw: (row) => {
      const score = scoreOf(row);
      if (score === "") return "The score is missing. If nobody knows it, give a wide range.";
      const unread = endsOf(row, criterion).some(Number.isNaN);
      return unread ? `“${scoreText(score)}” is not ${forms}.` : null;
    },
    doubtful: (row) => liesBeyondScale(row, { ...criterion, tolerance: null }),
    meaning: (row) => {
      const [low, high] = endsOf(row, criterion);
      const counted = low === high ? low : [low, high];
      const inFull = scoreText(counted, (end) => formatNumber(end, 8));
      const amount = [inFull, criterion.unit].filter(Boolean).join(" ");
      const beyond = liesBeyondScale(row, criterion) ? ", which reaches beyond the scale" : "";
      const plain = scoreText(scoreOf(row), formatNumber) === inFull && !beyond;
      return plain || Number.isNaN(low) ? null : `Counts as ${amount}${beyond}.`;
    },
  };
}
