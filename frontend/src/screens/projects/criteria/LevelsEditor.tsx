import { NumberInput, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import styles from "../projects.module.css";
import type { LevelRow } from "./form";
import { RowList } from "./RowList";

interface LevelsProps {
  levels: LevelRow[];
  unit: string;
  onChange: (levels: LevelRow[]) => void;
}

export function LevelsEditor({ levels, unit, onChange }: LevelsProps) {
  return (
    <section className={styles.section}>
      <h3>Named levels</h3>
      <Hint>Words to score with. A cell then takes “Good”, or “Fair to Good”.</Hint>
      <RowList noun="level" rows={levels} blank={{ name: "", score: null }} onChange={onChange}>
        {(level, change, name) => (
          <>
            <TextInput
              label={`Name of ${name}`}
              placeholder="Its name"
              maxLength={200}
              value={level.name}
              onChange={(name) => change({ name })}
            />{" "}
            stands for{" "}
            <NumberInput
              label={`Score of ${name}`}
              unit={unit}
              value={level.score}
              onChange={(score) => change({ score })}
            />{" "}
            {unit}
          </>
        )}
      </RowList>
    </section>
  );
}
