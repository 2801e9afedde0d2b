import type { Model, Schemas } from "@/api/types";
import { formatCount, formatNumber } from "@/ui/format";
import { hasOpenLevel, type Standing } from "./bands";

type Ruled = Pick<Model, "rules">;

/** What the room has settled without discussion, the earliest first. */
export function settlementsIn({ rules = [] }: Ruled): Schemas["SettledRule"][] {
  return rules.filter((rule) => rule.kind === "settled");
}

/** The most that settling could lose when it was done, as a share of the value. */
export function settlingCeiling(model: Ruled): number | undefined {
  const [first, ...later] = settlementsIn(model);
  // A later settlement's loss is measured against what the earlier ones left, so with several there
  // is no one ceiling.
  return later.length === 0 ? (first?.loss_at_most ?? undefined) : undefined;
}

/** The projects that the room last kept for discussion, in order, decided or not. */
export function agendaOf(model: Ruled): string[] {
  return settlementsIn(model).at(-1)?.discuss ?? [];
}

/** The projects that the room has settled or decided. Dropping one option leaves a project open. */
export function chosenIn({ rules = [] }: Ruled): Set<string> {
  return new Set(
    rules.flatMap((rule) => {
      if (rule.kind === "settled") return [...(rule.fund ?? []), ...(rule.drop ?? [])];
      if (rule.kind !== "include" && rule.kind !== "exclude") return [];
      return rule.decided && (rule.kind === "include" || !rule.option) ? [rule.project] : [];
    }),
  );
}

/** The analysis has proven the project's status, and leaves no choice of option. */
export function needsNoVote(standing: Standing | undefined): boolean {
  if (!standing?.proven || standing.status === "borderline") return false;
  const optionsProven = standing.options?.every(({ proven }) => proven) ?? true;
  return standing.status === "exterior" || (optionsProven && !hasOpenLevel(standing));
}

/** Projects that are not on the agenda come last, and keep their order. */
export function inAgendaOrder<Item extends { id: string }>(
  items: readonly Item[],
  agenda: readonly string[],
): Item[] {
  const places = new Map(agenda.map((id, place) => [id, place]));
  const placeOf = ({ id }: Item) => places.get(id) ?? agenda.length;
  return items.toSorted((one, other) => placeOf(one) - placeOf(other));
}

/** "3 of 10 decided · 2 need no vote". */
export function progressInWords(
  agenda: readonly Schemas["AgendaItem"][],
  standings: readonly Standing[],
): string {
  const undecided = new Set(agenda.filter(({ decided }) => !decided).map(({ project }) => project));
  const spared = standings.filter((each) => undecided.has(each.id) && needsNoVote(each)).length;
  const progress = `${formatNumber(agenda.length - undecided.size)} of ${formatNumber(agenda.length)} decided`;
  return spared > 0 ? `${progress} · ${formatCount(spared, "needs", "need")} no vote` : progress;
}
