import { useState } from "react";
import { ScaleEditor } from "@/features/scales/ScaleEditor";
import { type Scale, scaleFlaw, spanOf } from "@/features/scales/scale";
import { FormDialog } from "@/ui/FormDialog";
import { Sentence, TextInput } from "@/ui/inputs";
import { type ColumnView, type Review, withColumn } from "./plan";

interface ScaleDialogProps {
  column: ColumnView;
  review: Review;
  onClose: () => void;
}

export function ScaleDialog({ column, review: { plan, onPlan }, onClose }: ScaleDialogProps) {
  const [scale, setScale] = useState<Scale>({
    direction: column.direction ?? "higher",
    worst: column.worst ?? null,
    best: column.best ?? null,
  });
  const [unit, setUnit] = useState(column.unit ?? "");
  const [tried, setTried] = useState(false);
  const flaw = scaleFlaw(scale);
  const save = () => {
    setTried(true);
    if (flaw) return;
    onPlan(withColumn(plan, column.letter, { ...scale, unit: unit.trim() }));
    onClose();
  };
  return (
    <FormDialog
      title={column.label}
      verb="Set the scale"
      error={tried ? flaw : null}
      onSubmit={save}
      onClose={onClose}
    >
      <ScaleEditor
        value={scale}
        onChange={setScale}
        span={spanOf([column.lowest ?? Number.NaN, column.highest ?? Number.NaN])}
        unit={unit}
      />
      <Sentence>
        It is measured in{" "}
        <TextInput label="Unit" placeholder="points" value={unit} onChange={setUnit} />.
      </Sentence>
    </FormDialog>
  );
}
