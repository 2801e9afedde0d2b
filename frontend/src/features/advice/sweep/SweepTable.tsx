import { useState } from "react";
import { levelInWords } from "@/model/bands";
import { Button } from "@/ui/Button";
import { formatCoreIndex, formatNumber, formatRange } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { type Column, Table } from "@/ui/Table";
import type { Level, Line } from "./levels";
import styles from "./sweep.module.css";

const SHOWN_AT_FIRST = 100;

export interface SweepProps {
  levels: Level[];
  /** The budgets in words. */
  names: string[];
  lines: Line[];

  /** What a click on a budget does, if anything. */
  pickerOf: (level: Level) => (() => void) | undefined;
}

export function markedName({ result }: Level, name?: string): string {
  return `${result?.exact === false ? "≈" : ""}${name}`;
}

export function valueRange({ value_low: low, value_high: high, limit }: Level): string {
  if (limit) return "unknown";
  return low === null || high === null ? "no portfolio" : formatRange(low, high);
}

export function SweepTable({ levels, names, lines, pickerOf }: SweepProps) {
  const [whole, setWhole] = useState(false);
  const columns = levels.map((level, place): Column<Line | null> => {
    const name = markedName(level, names[place]);
    const cell = (line: Line | null) => {
      if (!line) return valueRange(level);
      const standing = line.standings[place];
      if (!standing) return "–";
      const option = levelInWords(standing, line.options);
      return (
        <>
          {formatCoreIndex(standing.core_index)}
          {option && <Hint>{option}</Hint>}
        </>
      );
    };
    const onPick = pickerOf(level);
    const pick = onPick && (
      <Button variant="link" title="Try as a what-if" onClick={onPick}>
        {name}
      </Button>
    );
    return { key: String(level.budget), header: pick || name, numeric: true, cell };
  });
  return (
    <div className={styles.table}>
      <Table
        wide
        label="Core index by budget"
        columns={[
          { key: "name", header: "Project", cell: (line) => line?.name ?? "Attainable value" },
          ...columns,
        ]}
        rows={[null, ...(whole ? lines : lines.slice(0, SHOWN_AT_FIRST))]}
        rowKey={(line) => line?.id ?? ""}
        maxHeight="30rem"
      />
      {!whole && lines.length > SHOWN_AT_FIRST && (
        <Hint>
          The first {SHOWN_AT_FIRST} are shown.{" "}
          <Button variant="link" onClick={() => setWhole(true)}>
            Show all {formatNumber(lines.length)}
          </Button>
        </Hint>
      )}
    </div>
  );
}
