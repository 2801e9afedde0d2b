import clsx from "clsx";
import { type ClipboardEvent, useState } from "react";
import { labelOf } from "@/model/labels";
import { isObjective, type TreeRow } from "@/model/objectives";
import { readBlock } from "@/ui/clipboard";
import { formatCount, formatList, formatNumber } from "@/ui/format";
import { NumberInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { type Column, Table } from "@/ui/Table";
import styles from "../compose.module.css";
import {
  type Cell,
  cellKey,
  type Figures,
  figureAt,
  inherited,
  type Layout,
  paste,
  rowsOf,
  totalOf,
} from "./figures";

/** Three times 33.3 is taken for 100. */
const ROUNDING = 0.15;

interface FigureGridProps {
  figures: Figures;
  layout: Layout;
  onChange: (figures: Figures) => void;
}

/** The tree down the side, and a column of percentages for each value of the tag. */
export function FigureGrid({ figures, layout, onChange }: FigureGridProps) {
  const { tree, values } = layout;
  const [leftOut, setLeftOut] = useState(0);
  const rows = rowsOf(tree, figures.inner);
  const heading = (value: string) => (figures.tag ? `${figures.tag} ${value}` : "Weight");

  function pasteAt(event: ClipboardEvent, cell: Cell) {
    const block = readBlock(event.clipboardData.getData("text/plain"));
    if (block.flat().length < 2) return;
    event.preventDefault();
    const pasted = paste(figures, layout, block, cell);
    setLeftOut(pasted.leftOut);
    onChange(pasted.figures);
  }

  const column = (value: string): Column<TreeRow> => ({
    key: `value ${value}`,
    header: `${heading(value)}, %`,
    numeric: true,
    cell: (row) => {
      const cell = { value, id: row.part.id };
      const taken = inherited(figures, layout, row, value);
      return (
        <NumberInput
          label={figures.tag ? `${labelOf(row.part)}, ${heading(value)}` : labelOf(row.part)}
          className={clsx(styles.figure, row.parent && styles.innerFigure)}
          unit="%"
          placeholder={Number.isFinite(taken) ? String(taken) : undefined}
          value={figureAt(figures, cell)}
          onChange={(figure) => {
            setLeftOut(0);
            onChange({ ...figures, cells: { ...figures.cells, [cellKey(cell)]: figure } });
          }}
          onPaste={(event) => pasteAt(event, cell)}
        />
      );
    },
  });
  const name = ({ part, depth }: TreeRow) => (
    <span
      className={clsx(isObjective(part) && styles.objective)}
      style={{ marginInlineStart: `${depth}em` }}
    >
      {labelOf(part)}
    </span>
  );
  const totals = values.map((value) => {
    const total = totalOf(figures, tree, value, null);
    const text = total === null || Number.isNaN(total) ? "–" : formatNumber(total);
    return [
      `value ${value}`,
      <span key={value} className={styles.total}>
        {text}
      </span>,
    ];
  });
  const isOff = (value: string, parent: string | null) =>
    Math.abs((totalOf(figures, tree, value, parent) ?? 100) - 100) > ROUNDING;
  const off = [
    ...values
      .filter((value) => isOff(value, null))
      .map((value) => (figures.tag ? `for ${heading(value)}` : "at the top")),
    ...rows
      .filter(
        ({ part }) =>
          figures.inner && isObjective(part) && values.some((value) => isOff(value, part.id)),
      )
      .map(({ part }) => `inside ${labelOf(part)}`),
  ];
  return (
    <>
      <div className={styles.figures}>
        <Table
          wide
          label="Official weights"
          maxHeight="max(14rem, 100vh - 30rem)"
          rows={rows}
          rowKey={({ part }) => part.id}
          columns={[
            {
              key: "name",
              header: tree.objectives?.length ? "Objective" : "Criterion",
              cell: name,
            },
            ...values.map(column),
          ]}
          footer={[{ name: "Total", cells: Object.fromEntries(totals) }]}
        />
      </div>
      {leftOut > 0 && (
        <Notice tone="warning">
          {formatCount(leftOut, "pasted cell")} had no row or column to go to.
        </Notice>
      )}
      {off.length > 0 && (
        <Hint>
          The figures {formatList(off, 4)} do not add up to 100, so they are scaled to that.
        </Hint>
      )}
    </>
  );
}
