import type { Schemas } from "@/api/types";
import { STATUSES, type Status } from "@/ui/status";

type Funding = Schemas["Funding"];

export function standingIn(funding: Funding, project: string): { status: Status; proven: boolean } {
  const proven = funding.exact || funding.proven.includes(project);
  if (funding.core.includes(project)) return { status: "core", proven };
  return { status: funding.borderline.includes(project) ? "borderline" : "exterior", proven };
}

/** The projects on which two results differ and agree, each with what `own` funds first. */
export function compareFundings(projects: string[], own: Funding, pooled: Funding) {
  const rank = (funding: Funding, id: string) => STATUSES.indexOf(standingIn(funding, id).status);
  const ordered = projects.toSorted((one, other) => rank(own, one) - rank(own, other));
  return {
    differing: ordered.filter((id) => rank(own, id) !== rank(pooled, id)),
    agreeing: ordered.filter((id) => rank(own, id) === rank(pooled, id)),
  };
}
