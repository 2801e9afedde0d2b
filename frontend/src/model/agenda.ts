import type { Model, Schemas } from "@/api/types";

type Ruled = Pick<Model, "rules">;

/** What the room has settled without discussion, the earliest first. */
export function settlementsIn({ rules = [] }: Ruled): Schemas["SettledRule"][] {
  return rules.filter((rule) => rule.kind === "settled");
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
