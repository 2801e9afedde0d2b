import type { PhaseSummary, Schemas } from "@/api/types";
import {
  capitalise,
  exceedsWhole,
  formatCount,
  formatList,
  formatNumber,
  plural,
  shareAtLeast,
  shareAtMost,
} from "@/ui/format";

export type Loss = Schemas["AgendaLoss"];

/** All of a short list, and about a third of a long one, up to what a sitting can bear. */
export function firstSize(open: number): number {
  return open <= 10 ? open : Math.min(40, Math.max(10, 10 * Math.round(open / 30)));
}

/** As shares of the value, if there is one. Each is rounded so that it stays a bound. */
export function boundsOf({ loss_found, loss_at_most }: Loss, value: number | null) {
  if (!value) return { found: formatNumber(loss_found, 4), ceiling: formatNumber(loss_at_most, 4) };
  const [least, most] = [loss_found / value, loss_at_most / value];
  // A percentage can stand alone, but "1.2 times" has to say of what.
  const wholeFor = (share: number) => (exceedsWhole(share) ? "the value" : undefined);
  return {
    found: shareAtLeast(least, wholeFor(least)),
    ceiling: shareAtMost(most, wholeFor(most)),
  };
}

export function lossInWords(agenda: Loss & Pick<Schemas["Agenda"], "value" | "exact">): string {
  if (agenda.loss_at_most === 0) return "Settling the others loses nothing.";
  const { found, ceiling } = boundsOf(agenda, agenda.value);
  const loss = agenda.value
    ? shareAtMost(agenda.loss_at_most / agenda.value, "the value")
    : ceiling;
  const most = `Settling the others can lose at most ${loss}.`;
  if (agenda.exact) return most;
  return `${most} ${agenda.loss_found > 0 ? `The worst loss found is ${found}.` : "No loss was found."}`;
}

/** What pressing "Settle the others" puts on record. Its counts are those that the phase will show. */
export function settlingInWords(
  agenda: Pick<Schemas["Agenda"], "fund" | "drop" | "change">,
  standings: Pick<Schemas["ProjectResult"], "id" | "status" | "proven">[],
): string {
  const rule = agenda.change?.rule;
  const { fund = [], drop = [] } = rule?.kind === "settled" ? rule : {};
  const settled = new Set([...fund, ...drop]);
  const steps = Object.entries({ funds: fund, drops: drop })
    .filter(([, ids]) => ids.length > 0)
    .map(([verb, ids]) => `${verb} ${formatNumber(ids.length)}`);
  const proven = standings.filter(
    ({ id, status, proven }) => settled.has(id) && proven && status !== "borderline",
  ).length;
  const fixed = agenda.fund.length + agenda.drop.length - settled.size;
  return [
    `${capitalise(formatList(steps))}, on record as the room’s choice.`,
    proven > 0 && `That includes ${formatCount(proven, "that is", "that are")} proven now.`,
    fixed > 0 && `A rule already fixes ${formatNumber(fixed)} more.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** How many the room has settled, and how many of those were proven until then. */
export function settledInWords(ids: string[], line: Pick<PhaseSummary, "outline">[]): string {
  const provenBefore = new Set<string>();
  for (const { outline } of line) {
    const { now_chosen = [], now_proven = [], reopened = [] } = outline?.settled ?? {};
    for (const id of [...now_proven, ...reopened]) provenBefore.delete(id);
    for (const id of now_chosen) provenBefore.add(id);
  }
  const settled = `The room settled ${formatCount(ids.length, "other project")} by choice`;
  const proven = ids.filter((id) => provenBefore.has(id)).length;
  if (proven === 0) return `${settled}, not by proof.`;
  return `${settled}, including ${formatNumber(proven)} that ${plural(proven, "was", "were")} proven before.`;
}
