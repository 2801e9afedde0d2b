import { Swings } from "@/features/phases/Swings";
import { labeller, optionsOf } from "@/model/labels";
import { NumberInput, Select, Sentence } from "@/ui/inputs";
import { chosen, isGone, useComposing, useField, useScope } from "./context";
import { ProposalForm } from "./ProposalForm";
import { type Bounds, floor, mostImportant, NO_BOUNDS, ratio, weightRange } from "./proposals";

/** A criterion or objective and its control, starting at a `place` in the likely order. */
function useCriterion(label: string, place = 0) {
  const { parts, likely } = useScope();
  const [id, setId] = useField(`criterion ${place}`, likely[place]);
  const criterion = chosen(parts, id);
  const options = optionsOf(parts);
  const control = <Select {...{ label, options }} value={criterion.id} onChange={setId} />;
  return [criterion, control, isGone(parts, id) && "criterion"] as const;
}

interface BetweenProps {
  bounds: Bounds;
  unit?: string | null;
  onChange: (bounds: Bounds) => void;
}

export function Between({ bounds, unit, onChange }: BetweenProps) {
  const end = (label: string, name: keyof Bounds) => (
    <NumberInput
      label={label}
      placeholder={name}
      unit={unit}
      value={bounds[name]}
      onChange={(value) => onChange({ ...bounds, [name]: value })}
    />
  );
  return (
    <>
      {end("At least", "min")} to {end("At most", "max")}
    </>
  );
}

export function MostForm() {
  const { tree, parts: criteria } = useScope();
  const [criterion, control, gone] = useCriterion("Criterion");
  return (
    <ProposalForm proposal={mostImportant(criterion.id, criteria)} gone={gone}>
      <Sentence>{control} matters most</Sentence>
      <Swings {...{ criteria, tree }} />
    </ProposalForm>
  );
}

export function RatioForm() {
  const { tree } = useScope();
  const [criterion, control, gone] = useCriterion("Criterion");
  const [other, otherControl, otherGone] = useCriterion("Compared with", 1);
  const [bounds, setBounds] = useField("bounds", NO_BOUNDS);
  return (
    <ProposalForm proposal={ratio(criterion.id, other.id, bounds)} gone={gone || otherGone}>
      <Sentence>
        {control} is worth <Between bounds={bounds} onChange={setBounds} /> times {otherControl}
      </Sentence>
      <Swings criteria={[criterion, other]} tree={tree} />
    </ProposalForm>
  );
}

export function RangeForm() {
  const { tree, within, parts: criteria } = useScope();
  const [criterion, control, gone] = useCriterion("Criterion");
  const [percents, setPercents] = useField("percents", NO_BOUNDS);
  return (
    <ProposalForm proposal={weightRange(criterion.id, percents, within)} gone={gone}>
      <Sentence>
        {control} carries <Between bounds={percents} onChange={setPercents} />
        &nbsp;% of {within ? labeller(tree.objectives ?? [])(within) : "the weight"}
      </Sentence>
      <Swings {...{ criteria, tree }} />
    </ProposalForm>
  );
}

export function FloorForm() {
  const { criteria } = useComposing().base.model;
  const [percent, setPercent] = useField<number | null>("percent", null);
  return (
    <ProposalForm proposal={floor(percent, criteria)}>
      <Sentence>
        Every criterion carries at least{" "}
        <NumberInput label="Percent" value={percent} onChange={setPercent} />
        &nbsp;% of the weight
      </Sentence>
      <Swings criteria={criteria} />
    </ProposalForm>
  );
}
