import type { Project, TimedCost } from "@/api/types";
import { type Entry, isRecord } from "../sheet/sheet";

/** A row of the grid as a project, without the costs that cannot be read yet. */
export function readableProject(entry: Entry): Project {
  const costsOf = ({ costs = {} }: { costs?: Record<string, unknown> }) =>
    Object.fromEntries(Object.entries(costs).filter((pair) => isReadable(pair[1])));
  const options = entry.options?.map((option) => ({ ...option, costs: costsOf(option) }));
  return { ...entry, costs: costsOf(entry), options } as Project;
}

export function isReadable(cost: unknown): cost is TimedCost {
  const parts = isRecord(cost) ? cost.profile : [cost];
  return Array.isArray(parts) && parts.flat().every((end) => typeof end === "number");
}
