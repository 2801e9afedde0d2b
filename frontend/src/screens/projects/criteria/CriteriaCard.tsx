import type { Criterion } from "@/api/types";
import { formatSwing, labelOf } from "@/model/labels";
import { formatCount } from "@/ui/format";
import { useDraft } from "../draft/useDraft";
import { type Opening, PartsCard } from "../PartsCard";
import { liesBeyondScale, toleranceText } from "../sheet/columns";
import { removeCriterion } from "../sheet/edits";
import type { Sheet } from "../sheet/sheet";

export function CriteriaCard({ onOpen }: { onOpen: (opening: Opening) => void }) {
  const { sheet } = useDraft();
  const parts = sheet.criteria.map((criterion) => ({
    key: criterion.id,
    title: labelOf(criterion),
    detail: summaryOf(criterion, sheet),
    onEdit: () => onOpen({ kind: "criterion", part: criterion }),
    removal: (each: Sheet) => removeCriterion(each, criterion.id),
  }));
  return (
    <PartsCard
      title="Criteria"
      noun="criterion"
      parts={parts}
      empty="What the projects are judged by, such as safety or people reached."
      onAdd={() => onOpen({ kind: "criterion" })}
    />
  );
}

function summaryOf(criterion: Criterion, { projects }: Sheet): string {
  const { worst, best, curve, levels } = criterion;
  if (typeof worst !== "number" || typeof best !== "number") return "Its scale is not set yet";
  const beyond = projects.filter((project) => liesBeyondScale(project, criterion)).length;
  return [
    `${best > worst ? "Higher" : "Lower"} is better, ${formatSwing(criterion)}`,
    toleranceText(criterion),
    curve?.length && "curved",
    levels?.length && formatCount(levels.length, "level"),
    beyond > 0 && `${formatCount(beyond, "score")} beyond the scale`,
  ]
    .filter(Boolean)
    .join(" · ");
}
