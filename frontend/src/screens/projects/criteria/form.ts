import type { Criterion } from "@/api/types";
import { defaultScale, type Scale, scaleFlaw } from "@/features/scales/scale";
import { labelOf } from "@/model/labels";
import type { Weighed } from "@/model/objectives";
import { firstRepeated } from "@/ui/collections";
import { formatNumber, tidy } from "@/ui/format";
import { nameClash, type Sheet, storedName } from "../sheet/sheet";

/** A criterion while it is being described, and what it comes to. */

export interface LevelRow {
  key: number;
  /** The name that the grid's cells know it by. */
  was?: string;
  name: string;
  score: number | null;
}

export interface BendRow {
  key: number;
  score: number | null;
  percent: number | null;
}

export interface CriterionForm {
  name: string;
  unit: string;
  description: string;
  scale: Scale;
  tolerance: "none" | "percent" | "absolute";
  margin: number | null;
  levels: LevelRow[];
  bends: BendRow[];
}

export function formOf(criterion?: Criterion): CriterionForm {
  const direction = criterion && criterion.best < criterion.worst ? "lower" : "higher";
  return {
    name: criterion ? labelOf(criterion) : "",
    unit: criterion?.unit ?? "",
    description: criterion?.description ?? "",
    scale: criterion
      ? { direction, worst: criterion.worst ?? null, best: criterion.best ?? null }
      : defaultScale(direction, null),
    tolerance: criterion?.tolerance?.kind ?? "none",
    margin: criterion?.tolerance?.amount ?? null,
    levels: (criterion?.levels ?? []).map((level, key) => ({ ...level, key, was: level.name })),
    bends: (criterion?.curve ?? []).map(({ score, value }, key) => ({
      key,
      score,
      percent: tidy(value * 100),
    })),
  };
}

/** Whatever of the form is filled in. It is a sound criterion once `formFlaw` finds nothing. */
export function criterionOf(form: CriterionForm, id: string, old?: Criterion): Criterion {
  const { scale, tolerance, margin } = form;
  const name = form.name.trim();
  const towardsBest = scale.direction === "higher" ? 1 : -1;
  return {
    id,
    name: storedName(name, old),
    ...(old?.emphasis && { emphasis: old.emphasis }),
    unit: form.unit.trim() || null,
    description: form.description.trim() || null,
    worst: scale.worst ?? Number.NaN,
    best: scale.best ?? Number.NaN,
    tolerance:
      tolerance !== "none" && isNumber(margin) ? { kind: tolerance, amount: margin } : null,
    levels: form.levels.flatMap(({ name, score }) =>
      isNumber(score) ? [{ name: name.trim(), score }] : [],
    ),
    curve: form.bends
      .flatMap(({ score, percent }) =>
        isNumber(score) && isNumber(percent) ? [{ score, value: tidy(percent / 100) }] : [],
      )
      .sort((one, other) => towardsBest * (one.score - other.score)),
  };
}

/** For each old level: its new name, or its score if it is gone. */
export function levelReplacements(
  form: CriterionForm,
  old?: Criterion,
): Map<string, string | number> {
  return new Map(
    (old?.levels ?? []).map(({ name, score }) => [
      name,
      form.levels.find(({ was }) => was === name)?.name.trim() ?? score,
    ]),
  );
}

/** Statements name criteria and objectives alike, so no two may share a name. */
export function criterionNameClash(
  part: Weighed,
  { criteria, objectives = [] }: Sheet,
): string | null {
  return nameClash(part, criteria, "criterion") ?? nameClash(part, objectives, "objective");
}

export function formFlaw(form: CriterionForm): string | null {
  if (form.tolerance !== "none" && !(isNumber(form.margin) && form.margin >= 0)) {
    return "Give the tolerance as a number, 0 or more.";
  }
  return scaleFlaw(form.scale) ?? levelsFlaw(form.levels) ?? curveFlaw(form);
}

export function curveFlaw(form: CriterionForm): string | null {
  const { worst, best, curve = [] } = criterionOf(form, "");
  if (curve.length < form.bends.length) return "Give each bend a score and what it is worth.";
  let before = { share: 0, value: 0 };
  for (const { score, value } of curve) {
    const share = (score - worst) / (best - worst);
    const bend = `The bend at ${formatNumber(score, 6)}`;
    if (share <= 0 || share >= 1) return `${bend} must lie between the two ends of the scale.`;
    if (share === before.share) return `${bend} is there twice.`;
    if (value < 0 || value > 1) return `${bend} must be worth from 0 to 100 %.`;
    if (value < before.value) return `${bend} is worth less than a worse score.`;
    before = { share, value };
  }
  return null;
}

function levelsFlaw(levels: LevelRow[]): string | null {
  const names = levels.map(({ name }) => name.trim());
  if (names.includes("") || !levels.every(({ score }) => isNumber(score))) {
    return "Give each level a name and a score.";
  }
  const repeated = firstRepeated(names);
  return repeated ? `Two levels are called “${repeated}”.` : null;
}

function isNumber(value: number | null): value is number {
  return Number.isFinite(value);
}
