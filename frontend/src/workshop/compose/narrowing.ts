import type { Criterion, Phase, Project } from "@/api/types";
import { uncertainty } from "@/model/scores";

type Solved = Pick<Phase, "model" | "result">;

/** The borderline projects that still have a range. Only these can move anything (Corollary 2). */
export function worthNarrowing({ model, result }: Solved): Project[] {
  const open = result?.projects.filter(({ status }) => status === "borderline");
  const ids = new Set(open?.map(({ id }) => id));
  return model.projects.filter(
    (project) => ids.has(project.id) && model.criteria.some((each) => uncertainty(project, each)),
  );
}

/** How much value one score leaves in doubt, at the heaviest that its criterion may weigh. */
function doubt({ result }: Solved, project: Project, criterion: Criterion): number {
  const heaviest = result?.weights.find((range) => range.criterion === criterion.id)?.max ?? 1;
  return uncertainty(project, criterion) * heaviest;
}

/** The score most in doubt among these projects. */
export function mostInDoubt(solved: Solved, projects: Project[]) {
  return projects
    .flatMap((project) =>
      solved.model.criteria.map((criterion) => ({
        project: project.id,
        criterion: criterion.id,
        doubt: doubt(solved, project, criterion),
      })),
    )
    .toSorted((one, other) => other.doubt - one.doubt)[0];
}
