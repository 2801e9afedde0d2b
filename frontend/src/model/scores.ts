import type { Criterion, Phase, Project, Score } from "@/api/types";
import { formatAmount, formatRange, tidy } from "@/ui/format";
import { type Alternative, alternativesOf } from "./plans";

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
function uncertainty(project: Alternative, criterion: Criterion): number {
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

/**
 * The alternatives of a project (itself, or its options) that the portfolios disagree on: some
 * fund it and others do not, or all do but with different starts, where delay loses value.
 */
export function contested({ model, result }: Solved, project: Project): Alternative[] {
  const standing = result?.projects.find(({ id }) => id === project.id);
  const starts = Object.values(standing?.starts ?? {}).filter((share) => share > 0);
  const shifts = Boolean(model.delay_loss) && starts.length > 1;
  return alternativesOf(project).filter((own) => {
    const held = own === project ? standing : standing?.options?.find(({ id }) => id === own.id);
    return held?.status === "borderline" || (held?.status === "core" && shifts);
  });
}

/** The contested projects that still have a range. Only these can move anything (Corollary 2). */
export function worthNarrowing(solved: Solved): Project[] {
  const { projects, criteria } = solved.model;
  return projects.filter((project) =>
    contested(solved, project).some((own) => criteria.some((each) => uncertainty(own, each))),
  );
}

/** How much value one score leaves in doubt, at the heaviest that its criterion may weigh. */
function doubt({ result }: Solved, project: Alternative, criterion: Criterion): number {
  const heaviest = result?.weights.find((range) => range.criterion === criterion.id)?.max ?? 1;
  return uncertainty(project, criterion) * heaviest;
}

export interface ScoreCell {
  project: string;
  option?: string;
  criterion: string;
}

/** The score most in doubt among these projects. Of a project's options, contested ones count. */
export function mostInDoubt(solved: Solved, projects: Project[]): ScoreCell | undefined {
  return projects
    .flatMap((project) => {
      const open = contested(solved, project);
      return (open.length > 0 ? open : alternativesOf(project)).flatMap((own) =>
        solved.model.criteria.map((criterion) => ({
          project: project.id,
          option: own === project ? undefined : own.id,
          criterion: criterion.id,
          doubt: doubt(solved, own, criterion),
        })),
      );
    })
    .toSorted((one, other) => other.doubt - one.doubt)[0];
}
