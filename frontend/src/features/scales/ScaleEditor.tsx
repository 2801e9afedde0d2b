import { Button } from "@/ui/Button";
import { formatAmount, joinAmounts } from "@/ui/format";
import { Help } from "@/ui/Help";
import { NumberInput, Select, Sentence } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { defaultScale, observedScale, type Scale, type Span } from "./scale";

const DIRECTIONS = [
  { value: "higher", label: "Higher" },
  { value: "lower", label: "Lower" },
] as const;

interface ScaleEditorProps {
  value: Scale;
  onChange: (scale: Scale) => void;
  /** What the projects score, if they have scores yet. */
  span: Span | null;
  unit?: string | null;
}

/** A criterion's direction and the two ends of its scale, as a sentence. */
export function ScaleEditor({ value: scale, onChange, span, unit }: ScaleEditorProps) {
  const observed = span && span.low < span.high ? observedScale(scale.direction, span) : null;
  const inUse = observed?.worst === scale.worst && observed.best === scale.best;
  return (
    <Stack gap={1}>
      <Sentence>
        <Select
          label="Direction"
          value={scale.direction}
          options={DIRECTIONS}
          onChange={(direction) => onChange(defaultScale(direction, span))}
        />{" "}
        is better. Doing nothing scores{" "}
        <NumberInput
          label="Worst end"
          unit={unit}
          value={scale.worst}
          onChange={(worst) => onChange({ ...scale, worst })}
        />
        {unit && ` ${unit}`}, and the best is{" "}
        <NumberInput
          label="Best end"
          unit={unit}
          value={scale.best}
          onChange={(best) => onChange({ ...scale, best })}
        />
        {unit && ` ${unit}`}.{" "}
        <Help topic="The ends of a scale">
          <p>
            A project at the worst end adds nothing, so this end can decide the answer. The further
            it lies from the scores, the more it pays to fund many cheap projects.
          </p>
          <p>
            A weight is the worth of moving from the worst end to the best. So the ends stay fixed
            when projects come and go, and a score may lie beyond them.
          </p>
        </Help>
      </Sentence>
      {span && observed && (
        <Hint>
          The projects score from{" "}
          {joinAmounts(formatAmount(span.low, unit), " to ", formatAmount(span.high, unit), unit)}.{" "}
          {inUse ? (
            "These are the ends, so the worst of them counts the same as doing nothing."
          ) : (
            <Button variant="link" onClick={() => onChange(observed)}>
              Use these as the ends
            </Button>
          )}
        </Hint>
      )}
    </Stack>
  );
}
