import type { Pot, Resource, Rule, Schemas } from "@/api/types";
import { budgetOf, costEnds } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { alternativesOf, durationOf, openStarts } from "@/model/plans";
import { firstRepeated } from "@/ui/collections";
import { formatAmount, formatCount, formatList, plural } from "@/ui/format";
import { potRowsOf } from "../budgets/potRows";
import { namedAfter, withoutPots, withPots } from "../budgets/pots";
import { readableProject } from "../readable";
import { selectedBy } from "../sheet/references";
import {
  type Alternative,
  isCost,
  isRecord,
  type Sheet,
  type SheetProject,
  withEach,
} from "../sheet/sheet";

/** Changes of the periods, with the starts, pots and rules that rest on them. */

export const MOST_PERIODS = 30;

export interface PeriodRow {
  key: number;
  /** The name that starts and pots know it by. */
  was?: string;
  name: string;
}

/** "2028" after "2027", "Year 3" after "Year 2", and "2028/29" after "2027/28". */
export function periodAfter(name: string): string {
  return shifted(name, 1);
}

export function periodBefore(name: string): string {
  return /(^|\D)0+(\D|$)/.test(name) ? "" : shifted(name, -1);
}

function shifted(name: string, by: number): string {
  if (!/^\D*\d+([-/–]\d+)?\D*$/.test(name)) return "";
  return name.replace(/\d+/g, (digits, place) => {
    // "Year 9" comes before "Year 10", but "2008/09" before "2009/10".
    const padded = digits.startsWith("0") || /\d/.test(name.slice(0, place));
    return String(Number(digits) + by).padStart(padded ? digits.length : 0, "0");
  });
}

export function periodsFlaw(rows: PeriodRow[]): string | null {
  const names = rows.map(({ name }) => name.trim());
  if (names.length === 0) return "Add a period.";
  if (names.includes("")) return "Give each period a name.";
  const twice = firstRepeated(names);
  return twice ? `Two periods are called “${twice}”.` : null;
}

/** New periods come before or after the old ones. No project moves to an earlier one. */
export function setPeriods(sheet: Sheet, rows: PeriodRow[], delayLoss: number): Sheet {
  const old = sheet.periods ?? [];
  const periods = rows.map(({ name }) => name.trim());
  const renamed = (was: string) => rows.find((row) => row.was === was)?.name.trim();
  const firstKept = rows.findIndex(({ was }) => was !== undefined);
  const prepended = Math.max(0, firstKept);
  const appended = periods.filter(
    (_, place) => place >= prepended && rows[place]?.was === undefined,
  );
  const kept = (names: string[]) => names.flatMap((name) => renamed(name) ?? []);

  function withNewStarts(project: SheetProject): SheetProject {
    const { starts } = project;
    // No starts means the first period, so with new ones before it, that period has to be named.
    if (!starts) {
      if (prepended === 0) return project;
      return { ...project, starts: periods.slice(prepended, prepended + 1) };
    }
    // One that could start in any period still can.
    if (old.length > 1 && old.every((period) => starts.includes(period))) {
      return { ...project, starts: periods };
    }
    // One whose starts are all removed moves to the next period there is, or else to the last.
    const later = old.slice(old.findIndex((period) => starts.includes(period)));
    const nearest = [...kept(later), ...appended, ...periods.slice(-1)].slice(0, 1);
    return { ...project, starts: kept(starts).length > 0 ? kept(starts) : nearest };
  }

  function withNewPots(resource: Resource): Resource {
    if (!resource.pots?.length) return resource;
    const yearly = potRowsOf(resource.pots, old).flatMap(({ series, was }) =>
      series?.by === "period" ? [...was].map(([period, pot]) => ({ ...series, period, pot })) : [],
    );
    const pots = resource.pots.flatMap((pot): Pot[] => {
      const own = yearly.find((each) => each.pot === pot);
      if (own && !renamed(own.period)) return [];
      const first = own?.period ?? pot.periods?.[0];
      const named = first ? namedAfter(pot, first, renamed(first) ?? first) : pot;
      if (!pot.periods) return [named];
      const carried = own?.carried ?? runsToTheEnd(pot.periods, old);
      const left = [...kept(pot.periods), ...(carried ? appended : [])];
      return left.length > 0 ? [{ ...named, periods: left }] : [];
    });
    return withPots(resource, pots);
  }

  return {
    ...sheet,
    periods,
    delay_loss: delayLoss || undefined,
    projects: sheet.projects.map(withNewStarts),
    resources: sheet.resources.map(withNewPots),
  };
}

function runsToTheEnd(own: string[], periods: string[]): boolean {
  return own.length > 1 && periods.slice(-own.length).every((period) => own.includes(period));
}

export function withAnyStart(sheet: Sheet): Sheet {
  return { ...sheet, projects: sheet.projects.map((each) => ({ ...each, starts: sheet.periods })) };
}

/** What the user should know before the periods become these. */
export function periodNotices(before: Sheet, rows: PeriodRow[], after: Sheet): string[] {
  const [old, periods] = [before.periods ?? [], after.periods ?? []];
  const isKept = (period: string) => rows.some(({ was }) => was === period);
  const startsOf = ({ starts }: SheetProject) => starts ?? old.slice(0, 1);
  const losing = before.projects.filter((each) => !startsOf(each).every(isKept));
  const moved = losing.filter((each) => !startsOf(each).some(isKept));
  const overlong = after.projects.filter((entry) => {
    const project = readableProject(entry);
    return alternativesOf(project).some((own) => openStarts(project, own, periods).length === 0);
  });
  const unfunded = after.resources.flatMap((resource) => {
    const timed = resource.pots?.flatMap((pot) => pot.periods ?? []) ?? [];
    const bare = rows.filter(({ was, name }) => {
      const isFor = (pot: Pot) => labelOf(pot).endsWith(name.trim());
      return was === undefined && timed.length > 0 && !resource.pots?.some(isFor);
    });
    const names = formatList(bare.map(({ name }) => name.trim()));
    return bare.length > 0 ? [`${labelOf(resource)} has no pot of its own for ${names} yet.`] : [];
  });
  const narrowed = losing.length - moved.length;
  return [
    ...lostPots(before, after),
    ...unfunded,
    ...sentenceNaming(
      moved,
      (names) => `Left with no start, and moved to the nearest period: ${names}.`,
    ),
    ...(narrowed > 0 ? [`${formatCount(narrowed, "project")} will have fewer starts.`] : []),
    ...sentenceNaming(
      overlong,
      (names) => `Too long to end by ${periods.at(-1)}, and to be fixed in the grid: ${names}.`,
    ),
  ];
}

function lostPots(before: Sheet, after: Sheet): string[] {
  return before.resources.flatMap((resource, place) => {
    const kept = after.resources[place]?.pots ?? [];
    const lost = resource.pots?.filter(({ id }) => !kept.some((pot) => pot.id === id)) ?? [];
    const total = formatAmount(budgetOf({ pots: lost }), resource.unit);
    const pots = plural(lost.length, "pot");
    return sentenceNaming(
      lost,
      (names) => `${labelOf(resource)} loses the ${pots} ${names}, with ${total}.`,
    );
  });
}

/** Profiles become their totals, and the money of all periods is kept. */
export function withoutPeriods(sheet: Sheet): Sheet {
  const summed = (own: Alternative) => {
    const costs = Object.entries(own.costs).map(([id, cost]) => {
      if (!isRecord(cost) || !isCost(cost)) return [id, cost];
      const [low, high] = costEnds(cost);
      return [id, low === high ? low : [low, high]];
    });
    return { costs: Object.fromEntries(costs) };
  };
  const projects = sheet.projects.map(({ starts: _, ...project }) => withEach(project, summed));
  const resources = sheet.resources.map((resource) => {
    if (!resource.pots?.some(({ periods }) => periods)) return resource;
    const pots = resource.pots.map(({ periods: _, ...pot }) => pot);
    const alike = pots.every(({ tags, projects }) => !projects && !Object.keys(tags ?? {}).length);
    return alike ? withoutPots(resource) : withPots(resource, pots);
  });
  const rules = sheet.rules.map((rule) =>
    needsOthersFinished(rule) ? { ...rule, finished: undefined } : rule,
  );
  return { ...sheet, periods: undefined, delay_loss: undefined, projects, resources, rules };
}

export function lostWithPeriods(sheet: Sheet): string[] {
  const profiled = sheet.projects.filter((entry) =>
    alternativesOf(readableProject(entry)).some((own) => durationOf(own) > 1),
  );
  const timed = sheet.resources.filter(({ pots }) => pots?.some(({ periods }) => periods));
  const started = sheet.projects.filter(({ starts }) => starts);
  const waiting = sheet.rules.filter(needsOthersFinished);
  return [
    ...sentenceNaming(profiled, (names) => `Costs by period become one total: ${names}.`),
    ...sentenceNaming(started, (names) => `The allowed starts go: ${names}.`),
    ...sentenceNaming(timed, (names) => `The money of all periods can be spent at once: ${names}.`),
    ...(waiting.length > 0
      ? [`“Starts after” becomes “only together with” in ${formatCount(waiting.length, "rule")}.`]
      : []),
    ...(sheet.delay_loss ? ["The loss for delay goes."] : []),
  ];
}

/** A synergy's scores cannot lose value with delay. Names a project for which they would have to. */
export function delayedIn(synergy: Schemas["SynergyRule"], sheet: Sheet): string | undefined {
  if (!sheet.delay_loss || Object.keys(synergy.scores ?? {}).length === 0) return undefined;
  const periods = sheet.periods ?? [];
  const late = selectedBy(synergy, sheet)
    .map(readableProject)
    .find((project) =>
      alternativesOf(project).some((own) =>
        openStarts(project, own, periods).some((start) => start !== periods[0]),
      ),
    );
  return late && labelOf(late);
}

/** The names of the needed projects that cannot finish before the latest start of project `id`. */
export function tooLateFor(id: string, needs: string[], sheet: Sheet): string[] {
  const periods = sheet.periods ?? [];
  const spansOf = (entry: SheetProject) => {
    const project = readableProject(entry);
    return alternativesOf(project).flatMap((own) =>
      openStarts(project, own, periods)
        .map((period) => periods.indexOf(period))
        .map((start) => ({ start, end: start + durationOf(own) })),
    );
  };
  const starts = selectedBy({ projects: [id] }, sheet).flatMap(spansOf);
  const latest = Math.max(...starts.map(({ start }) => start));
  return selectedBy({ projects: needs }, sheet)
    .filter((needed) => spansOf(needed).every(({ end }) => end > latest))
    .map(labelOf);
}

function needsOthersFinished(rule: Rule): rule is Schemas["RequiresRule"] {
  return rule.kind === "requires" && Boolean(rule.finished);
}

/** One sentence that names the parts, or none if there are none. */
function sentenceNaming(
  parts: { id: string; name?: string | null }[],
  line: (names: string) => string,
) {
  return parts.length > 0 ? [line(formatList(parts.map(labelOf), 4))] : [];
}
