import { Plus, X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { Button, IconButton } from "@/ui/Button";
import { Sentence } from "@/ui/inputs";

const MOST_ROWS = 50;

interface RowListProps<Row> {
  noun: string;
  rows: Row[];
  blank: Omit<Row, "key">;
  most?: number;
  onChange: (rows: Row[]) => void;
  /** One row's sentence. `name` is such as "level 2". */
  children: (row: Row, change: (changed: Partial<Row>) => void, name: string) => ReactNode;
}

/** Sentences of one kind, to add to and take from. */
export function RowList<Row extends { key: number }>(props: RowListProps<Row>) {
  const { noun, rows, blank, most = MOST_ROWS, onChange, children } = props;
  const key = Math.max(-1, ...rows.map((row) => row.key)) + 1;
  const [newestRow, adder] = [useRef<HTMLDivElement>(null), useRef<HTMLButtonElement>(null)];
  const count = useRef(rows.length);
  useEffect(() => {
    if (rows.length === count.current + 1) newestRow.current?.querySelector("input")?.focus();
    if (rows.length === count.current - 1) adder.current?.focus();
    count.current = rows.length;
  });
  return (
    <>
      {rows.map((row, place) => (
        <Sentence key={row.key} ref={row.key === key - 1 ? newestRow : undefined}>
          {children(
            row,
            (changed) => onChange(rows.with(place, { ...row, ...changed })),
            `${noun} ${place + 1}`,
          )}{" "}
          <IconButton
            label={`Remove ${noun} ${place + 1}`}
            onClick={() => onChange(rows.toSpliced(place, 1))}
          >
            <X />
          </IconButton>
        </Sentence>
      ))}
      {rows.length < most && (
        <Button ref={adder} small onClick={() => onChange([...rows, { ...blank, key } as Row])}>
          <Plus /> Add a {noun}
        </Button>
      )}
    </>
  );
}
