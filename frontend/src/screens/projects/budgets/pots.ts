import type { Pot, Resource } from "@/api/types";
import { budgetOf, byPeriod, costEnds } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { alternativesOf, openStarts } from "@/model/plans";
import { ownValue } from "@/ui/collections";
import { formatCount, formatList, plural } from "@/ui/format";
import { readableProject } from "../readable";
import { selectedBy } from "../sheet/references";
import type { Sheet, SheetProject } from "../sheet/sheet";

/** Which projects a budget's pots may pay for, and the warnings that follow from that. */

/** With pots the budget is their sum, and is left out. With none left, nothing is available. */
export function withPots(resource: Resource, pots: Pot[]): Resource {
  const { budget: _, pots: __, ...rest } = resource;
  return pots.length > 0 ? { ...rest, pots } : { ...rest, budget: 0 };
}

export function withoutPots(resource: Resource): Resource {
  return { ...withPots(resource, []), budget: budgetOf(resource) };
}

/** The projects that, at every option and start, have some spending that no pot may pay. */
export function unpayable(resource: Resource, sheet: Sheet): SheetProject[] {
  if (!resource.pots?.length) return [];
  const periods = sheet.periods ?? [];
  const pots = resource.pots.map((pot) => ({ ...pot, members: new Set(selectedBy(pot, sheet)) }));
  return sheet.projects.filter((entry) => {
    const project = readableProject(entry);
    const isPaidIn = (place: number) =>
      pots.some(
        (pot) => pot.members.has(entry) && (pot.periods?.includes(periods[place] ?? "") ?? true),
      );
    const ways = alternativesOf(project).flatMap((own) => {
      const open = openStarts(project, own, periods).map((start) => periods.indexOf(start));
      const costs = byPeriod(ownValue(own.costs ?? {}, resource.id));
      return (periods.length > 0 ? open : [0]).map((start) =>
        costs.every((cost, step) => costEnds(cost)[1] <= 0 || isPaidIn(start + step)),
      );
    });
    return ways.length > 0 && !ways.includes(true);
  });
}

/** Warnings about pots that are valid, but probably not what was meant. */
export function potNotices(resource: Resource, sheet: Sheet): string[] {
  const unpaid = unpayable(resource, sheet).map(labelOf);
  const idle = (resource.pots ?? []).filter((pot) => selectedBy(pot, sheet).length === 0);
  const lines = [];
  if (unpaid.length > 0) {
    const count = formatCount(unpaid.length, "project");
    const they = plural(unpaid.length, "it", "they");
    lines.push(
      `No pot may pay for ${count}, so ${they} cannot be funded: ${formatList(unpaid, 4)}.`,
    );
  }
  if (idle.length > 0 && sheet.projects.length > 0) {
    lines.push(`No project may draw on ${formatList(idle.map(labelOf), 4)}.`);
  }
  return lines;
}

/** Why this budget cannot have pots, if it cannot. */
export function obstacleToPots({ id }: Resource, sheet: Sheet): string | null {
  const earning = sheet.projects.filter((entry) =>
    alternativesOf(readableProject(entry)).some(({ costs = {} }) =>
      byPeriod(ownValue(costs, id)).some((cost) => costEnds(cost)[0] < 0),
    ),
  );
  if (earning.length > 0) {
    const names = formatList(earning.map(labelOf), 4);
    return `Pots pay only costs of 0 or more. Change the negative cost of ${names} first.`;
  }
  const synergy = sheet.rules
    .filter((rule) => rule.kind === "synergy")
    .find(({ costs = {} }) => costEnds(ownValue(costs, id)).some(Boolean));
  if (!synergy) return null;
  const names = formatList(selectedBy(synergy, sheet).map(labelOf), 4);
  return `${names} change this cost when funded together, and such a change belongs to no pot. Take it out of that rule first.`;
}

/** A pot that is named after a period or a tag's value follows it to a new name. */
export function namedAfter(pot: Pot, was: string, now: string): Pot {
  const label = labelOf(pot);
  if (was === now || (label !== was && !label.endsWith(` ${was}`))) return pot;
  return { ...pot, name: label.slice(0, -was.length) + now };
}
