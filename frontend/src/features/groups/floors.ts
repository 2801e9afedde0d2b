import type { Change, Model, Rule } from "@/api/types";
import { tagOf } from "@/ui/projectQuery";
import type { Group, Grouping } from "./queries";

/** What the list gives a group, or else what is recommended, unless it is sure of that already. */
export function suggestedFloor({ listed, recommended, sure_to_get }: Group): number | undefined {
  return [listed ?? 0, recommended].find((amount) => amount > Math.max(sure_to_get, 0));
}

/** The rule that a group gets at least `min`. It replaces the group's earlier floors. */
export function floorChanges(
  model: Pick<Model, "projects" | "rules">,
  { tag, resource }: Pick<Grouping, "tag" | "resource">,
  value: string | null,
  min: number,
): Change[] {
  const untagged = model.projects.filter((each) => tagOf(each, tag) === null).map(({ id }) => id);
  const whom = value === null ? { projects: untagged } : { tags: { [tag]: value } };
  const rule =
    resource === null
      ? { kind: "count" as const, ...whom, min }
      : { kind: "spend" as const, resource, ...whom, min };
  const subject = (each: { kind: string; resource?: string; tags?: unknown; projects?: unknown }) =>
    JSON.stringify([each.kind, each.resource, each.tags, each.projects]);
  const isEarlierFloor = (each: Rule) =>
    subject(each) === subject(rule) && "min" in each && (each.max ?? null) === null;
  const removals = (model.rules ?? [])
    .filter(isEarlierFloor)
    .flatMap(({ id }) => (id ? [{ kind: "remove_rule" as const, id }] : []));
  return [...removals, { kind: "add_rule", rule }];
}
