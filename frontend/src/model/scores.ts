import type { Criterion, Phase, Score } from "@/api/types";
import { formatAmount, formatRange, tidy } from "@/ui/format";
import type { Alternative } from "./plans";

/** The low and high end of a score, with levels looked up and the tolerance applied. */
export function scoreEnds(criterion: Criterion, score: Score): [number, number] {
  const numberOf = (mark: number | string | undefined) =>
    typeof mark === "number"
      ? mark
      : (criterion.levels?.find(({ name }) => name === mark)?.score ?? Number.NaN);
  if (Array.isArray(score)) return [numberOf(score[0]), numberOf(score[1])];
  const { tolerance } = criterion;
  if (typeof score === "string" || !tolerance) return [numberOf(score), numberOf(score)];
  const scale = tolerance.kind === "percent" ? Math.abs(score) / 100 : 1;
  return [tidy(score - tolerance.amount * scale), tidy(score + tolerance.amount * scale)];
}

export function projectEnds(project: Alternative, criterion: Criterion): [number, number] {
  return scoreEnds(criterion, project.scores?.[criterion.id] ?? criterion.worst);
}

/** How much of its scale a score's range covers. */
export function uncertainty(project: Alternative, criterion: Criterion): number {
  const [low, high] = projectEnds(project, criterion);
  return Math.abs((high - low) / (criterion.best - criterion.worst));
}

/** "40–44 months", or the names of its levels. */
export function formatScore(project: Alternative, criterion: Criterion): string {
  const marks = [project.scores?.[criterion.id]].flat();
  if (marks.every((mark) => typeof mark === "string")) return [...new Set(marks)].join(" to ");
  const [low, high] = projectEnds(project, criterion);
  if (low === high) return formatAmount(low, criterion.unit);
  return [formatRange(low, high), criterion.unit].filter(Boolean).join("\u00a0");
}

type Solved = Pick<Phase, "model" | "result">;

/** The borderline projects that still have a range. Only these can move anything (Corollary 2). */
export function worthNarrowing({ model, result }: Solved): Alternative[] {
  const open = result?.projects.filter(({ status }) => status === "borderline");
  const ids = new Set(open?.map(({ id }) => id));
  return model.projects.filter(
    (project) => ids.has(project.id) && model.criteria.some((each) => uncertainty(project, each)),
  );
}

/** How much value one score leaves in doubt, at the heaviest that its criterion may weigh. */
function doubt({ result }: Solved, project: Alternative, criterion: Criterion): number {
  const heaviest = result?.weights.find((range) => range.criterion === criterion.id)?.max ?? 1;
  return uncertainty(project, criterion) * heaviest;
}

/** The score most in doubt among these projects. */
export function mostInDoubt(solved: Solved, projects: Alternative[]) {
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
