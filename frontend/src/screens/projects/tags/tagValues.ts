import type { Objective } from "@/api/types";
import { ownValue } from "@/ui/collections";
import { namedAfter, withPots } from "../budgets/pots";
import type { Sheet } from "../sheet/sheet";

/** Renames values of a tag wherever they are named. Two that get one name are joined. */
export function renameValues(sheet: Sheet, tag: string, names: ReadonlyMap<string, string>): Sheet {
  if (names.size === 0) return sheet;
  const valueIn = ({ tags }: Tagged) => ownValue(tags ?? {}, tag) ?? "";
  const retagged = <Part extends Tagged>(part: Part): Part => {
    const name = names.get(valueIn(part));
    return name === undefined ? part : { ...part, tags: { ...part.tags, [tag]: name } };
  };
  const emphasised = <Part extends Pick<Objective, "emphasis">>(part: Part): Part => {
    if (part.emphasis?.tag !== tag) return part;
    const factors = Object.entries(part.emphasis.factors);
    const renamed = factors.map(([value, factor]) => [names.get(value) ?? value, factor]);
    // A value that keeps its name keeps its factor, whatever is joined to it.
    const unchanged = factors.filter(([value]) => !names.has(value));
    return { ...part, emphasis: { tag, factors: Object.fromEntries([...renamed, ...unchanged]) } };
  };
  return {
    ...sheet,
    projects: sheet.projects.map(retagged),
    criteria: sheet.criteria.map(emphasised),
    objectives: sheet.objectives?.map(emphasised),
    rules: sheet.rules.map((rule) => ("tags" in rule ? retagged(rule) : rule)),
    resources: sheet.resources.map((resource) => {
      const pots = resource.pots?.map((pot) => {
        const name = names.get(valueIn(pot));
        return name === undefined ? pot : namedAfter(retagged(pot), valueIn(pot), name);
      });
      return pots?.length ? withPots(resource, pots) : resource;
    }),
  };
}

interface Tagged {
  tags?: Record<string, string> | null;
}
