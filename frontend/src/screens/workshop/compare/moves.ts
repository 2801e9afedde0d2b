import type { Comparison } from "@/api/types";
import { type BandResult, type Standing, standingsById } from "@/model/bands";
import { STATUSES } from "@/ui/status";

/** Undefined where the phase lacks the project. */
type End = Pick<Standing, "status" | "proven" | "chosen"> | undefined;

export interface MoveGroup {
  from: End;
  to: End;
  projects: string[];
}

type Side = Pick<BandResult, "projects"> | null | undefined;

const ENDS: End[] = [
  ...STATUSES.flatMap((status) => [
    { status, proven: true },
    { status, proven: true, chosen: true },
    { status, proven: false },
  ]),
  undefined,
];

/** The projects by where they come from and go to. An unproven or chosen status is a place of its own. */
export function groupMoves(moves: Comparison["moves"], before: Side, after: Side): MoveGroup[] {
  const [was, now] = [before, after].map((side) => standingsById(side ?? { projects: [] }));
  const isAt = (end: End, status: string | null, both: boolean, own: Standing | undefined) =>
    end
      ? end.status === status &&
        end.proven === (both || own?.proven === true) &&
        !end.chosen === !own?.chosen
      : status === null;
  // A move says only whether both its ends are proven. The bands say which one is not.
  const between = (from: End, to: End) =>
    moves
      .filter(
        ({ project, proven, ...move }) =>
          isAt(from, move.before, proven, was?.get(project)) &&
          isAt(to, move.after, proven, now?.get(project)),
      )
      .map(({ project }) => project);
  return ENDS.flatMap((from) =>
    ENDS.map((to) => ({ from, to, projects: between(from, to) })),
  ).filter(({ projects }) => projects.length > 0);
}
