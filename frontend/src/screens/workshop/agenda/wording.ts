import type { Schemas } from "@/api/types";
import { exceedsWhole, formatNumber, shareAtLeast, shareAtMost } from "@/ui/format";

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
