import type { Project } from "@/api/types";
import { type Alternative, isCost, type SheetProject, withEach } from "./sheet/sheet";

/** A row of the grid as a project, without the costs that cannot be read yet. */
export function readableProject(entry: SheetProject): Project {
  const readable = ({ costs }: Alternative) => ({
    costs: Object.fromEntries(Object.entries(costs).filter(([, cost]) => isCost(cost))),
  });
  return withEach(entry, readable) as Project;
}
