import type { Criterion } from "@/api/types";
import { formatSwing, labelOf } from "@/model/labels";
import {
  criteriaOf,
  emphasisedTags,
  isObjective,
  type Weighed,
  weighedIn,
} from "@/model/objectives";
import { Button } from "@/ui/Button";
import { formatCount, formatList } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { useDraft } from "../draft/useDraft";
import { type Opening, type Part, PartsCard } from "../PartsCard";
import { liesBeyondScale, toleranceText } from "../sheet/columns";
import { removeCriterion } from "../sheet/edits";
import { type Sheet, tagsOf } from "../sheet/sheet";
import { removeObjective } from "./grouping";
import { Outline } from "./Outline";

const FEWEST_TO_GROUP = 3;

export function CriteriaCard({ onOpen }: { onOpen: (opening: Opening) => void }) {
  const { sheet, locked } = useDraft();
  const grouped = Boolean(sheet.objectives?.length);

  function partOf(part: Weighed): Part {
    const named = { key: part.id, title: labelOf(part) };
    if (isObjective(part)) {
      return {
        ...named,
        detail: formatCount(criteriaOf(sheet, part).length, "criterion", "criteria"),
        onEdit: () => onOpen({ kind: "objective", part }),
        removal: (each) => removeObjective(each, part.id),
      };
    }
    return {
      ...named,
      detail: summaryOf(part, sheet),
      onEdit: () => onOpen({ kind: "criterion", part }),
      removal: (each) => removeCriterion(each, part.id),
    };
  }

  return (
    <PartsCard
      title="Criteria"
      noun="criterion"
      parts={sheet.criteria.map(partOf)}
      list={grouped && <Outline partOf={partOf} />}
      empty="What the projects are judged by, such as safety or people reached."
      onAdd={() => onOpen({ kind: "criterion" })}
    >
      {emphasisedTags(sheet).map((tag) => (
        <Hint key={tag}>{describeEmphasis(tag, sheet)}</Hint>
      ))}
      {!locked && (grouped || sheet.criteria.length >= FEWEST_TO_GROUP) && (
        <Hint>
          <Button
            variant="link"
            onClick={() => onOpen({ kind: grouped ? "objective" : "grouping" })}
          >
            {grouped ? "Add an objective" : "Group them into objectives"}
          </Button>
        </Hint>
      )}
    </PartsCard>
  );
}

/** Also names the tag values that have no official weights, as after one is retyped in the grid. */
function describeEmphasis(tag: string, sheet: Sheet): string {
  const columns = weighedIn(sheet).flatMap(({ emphasis }) =>
    emphasis?.tag === tag ? Object.keys(emphasis.factors) : [],
  );
  const others = (tagsOf(sheet).get(tag) ?? []).filter((value) => !columns.includes(value));
  const gap = others.length > 0 ? ` They have no column for ${formatList(others, 4)}.` : "";
  return `Official weights differ by ${tag}.${gap}`;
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
