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

/** Whether one end of a move is `end`. It has this `status`, and this `standing` in its band. */
function isAt(
  end: End,
  status: string | null,
  moveIsProven: boolean,
  standing?: Standing,
): boolean {
  if (!end) return status === null;
  const proven = moveIsProven || standing?.proven === true;
  const chosen = Boolean(standing?.chosen);
  return end.status === status && end.proven === proven && Boolean(end.chosen) === chosen;
}
