import type { Phase } from "@/api/types";
import { Swings } from "@/features/phases/Swings";
import { labelOf } from "@/model/labels";
import { emphasisedTagsOf, membersOf, type Tree, treeRows } from "@/model/objectives";
import { formatCount, formatList, formatNumber } from "@/ui/format";
import { type Option, Select, Sentence } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";

/** The parts of the tree that have something to rank. The top's value is empty. */
export function rankableParts(tree: Tree): Option[] {
  const parts = [
    { value: "", label: "the top of the tree" },
    ...treeRows(tree).map(({ part }) => ({ value: part.id, label: `within ${labelOf(part)}` })),
  ];
  return parts.flatMap(({ value, label }) => {
    const { length } = membersOf(tree, value);
    return length > 1 ? { value, label: `${label} (${formatCount(length, "weight")})` } : [];
  });
}

interface WeightsScopeProps {
  phase: Phase;
  /** Empty for the top of the tree. */
  objective: string;
  onChange: (objective: string) => void;
}

/** Which weights a round asks about, and what the answers can change of them. */
export function WeightsScope({ phase, objective, onChange }: WeightsScopeProps) {
  const { model, official_weights: official } = phase;
  const members = membersOf(model, objective);
  const tags = formatList(emphasisedTagsOf(members));
  const figures = official?.columns[0]?.weights ?? {};
  const stated = members.every(({ id }) => Object.hasOwn(figures, id));
  const margin = model.weights?.findLast(
    (each) =>
      each.kind === "near" &&
      Object.keys(each.weights).length === members.length &&
      members.every(({ id }) => Object.hasOwn(each.weights, id)),
  );
  return (
    <>
      {Boolean(model.objectives?.length) && (
        <Sentence>
          Rank{" "}
          <Select
            label="Part of the tree"
            value={objective}
            options={rankableParts(model)}
            onChange={onChange}
          />
        </Sentence>
      )}
      <Swings criteria={members} tree={model} />
      {tags && (
        <Hint>
          These weights differ by {tags}. People rank for the programme as a whole, and the weights
          for every {tags} then move together, in proportion.
        </Hint>
      )}
      {stated && margin?.kind === "near" && <OfficialLimit percent={margin.percent} />}
    </>
  );
}

function OfficialLimit({ percent }: { percent: number }) {
  return percent > 0 ? (
    <Notice title={`The official weights hold these within ±${formatNumber(percent, 4)}\u00a0%`}>
      A ranking that does not fit that is shown, but left out of the pooling. To give the room more
      say, widen the margin in the Workshop, before or after the round.
    </Notice>
  ) : (
    <Notice tone="warning" title="The official weights fix these shares">
      The round will show where people differ. To let it change the shares, withdraw that statement
      in the Workshop before you pool.
    </Notice>
  );
}
