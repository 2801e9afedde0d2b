import clsx from "clsx";
import type { OfficialWeights, Outline } from "@/api/types";
import { RangeBar } from "@/charts/RangeBar";
import { labeller, labelOf } from "@/model/labels";
import {
  emphasisedTags,
  isObjective,
  membersOf,
  swingOf,
  type Tree,
  type TreeRow,
  treeRows,
} from "@/model/objectives";
import { ownValue } from "@/ui/collections";
import { formatList, formatNumber, formatRange } from "@/ui/format";
import { type Column, Table } from "@/ui/Table";
import styles from "./phases.module.css";

export interface WeightsProps {
  tree: Tree;
  official?: OfficialWeights | null;
  ranges: Pick<Outline, "weights"> & Partial<Pick<Outline, "objectives">>;
}

interface WeightsTableProps extends WeightsProps {
  /** Leaves out what is inside the objectives. */
  topOnly?: boolean;
}

/** The tree, with the range left open to each weight. Official weights have a column each. */
export function WeightsTable({ tree, official, ranges, topOnly }: WeightsTableProps) {
  const open = new Map(
    [...ranges.weights, ...(ranges.objectives ?? [])].map((each) => [each.criterion, each]),
  );
  const endsOf = ({ part }: TreeRow) => open.get(part.id) ?? { min: 0, max: 1 };
  const inside = ({ parent }: TreeRow) => labeller(tree.objectives ?? [])(parent ?? "");

  const name = ({ part, depth }: TreeRow) => (
    <span
      className={clsx(styles.weighed, isObjective(part) && styles.objective)}
      style={{ marginInlineStart: `${depth}em` }}
    >
      {labelOf(part)} {(topOnly || !isObjective(part)) && <small>{swingOf(tree, part)}</small>}
    </span>
  );
  const range = (row: TreeRow) => {
    const { min, max } = endsOf(row);
    const figure = figureOf(official?.columns[0], row);
    return (
      <span className={styles.range}>
        <RangeBar low={min} high={max} /> {formatRange(min * 100, max * 100, 1)}&nbsp;%
        {figure && (
          <small>
            official {figure}
            {row.parent && ` of ${inside(row)}`}
          </small>
        )}
      </span>
    );
  };
  const tagged = (column: OfficialWeights["columns"][number]): Column<TreeRow> => ({
    key: `value ${column.value}`,
    header: `${official?.tag} ${column.value}`,
    numeric: true,
    cell: (row) => {
      const figure = figureOf(column, row);
      if (row.parent) {
        const alone = membersOf(tree, row.parent).length === 1;
        return <span className={styles.inner}>{figure ?? (alone ? "100\u00a0%" : "open")}</span>;
      }
      const scale = 100 * (ownValue(row.part.emphasis?.factors, column.value ?? "") ?? 1);
      const { min, max } = endsOf(row);
      return (
        <span className={styles.weighed}>
          {figure}{" "}
          {Boolean(official?.percent) && <small>{formatRange(min * scale, max * scale, 1)}</small>}
        </span>
      );
    },
  });
  const figures: Column<TreeRow>[] = official?.tag
    ? official.columns.map(tagged)
    : [{ key: "range", header: "Weight", numeric: true, width: "50%", cell: range }];
  return (
    <Table
      label="Weights still open"
      headless={!official?.tag}
      rows={treeRows(tree).filter(({ depth }) => !topOnly || depth === 0)}
      rowKey={({ part }) => part.id}
      columns={[
        { key: "name", header: tree.objectives?.length ? "Objective" : "Criterion", cell: name },
        ...figures,
      ]}
    />
  );
}

function figureOf(column: OfficialWeights["columns"][number] | undefined, { part }: TreeRow) {
  const figure = ownValue(column?.weights, part.id);
  return figure === undefined ? undefined : `${formatNumber(figure, 1)}\u00a0%`;
}

/** How to read the table where weights differ by a tag. */
export function weightsNote({ tree, official }: Omit<WeightsProps, "ranges">): string | null {
  const tags = formatList(emphasisedTags(tree));
  if (!official?.tag) return tags ? `These ranges are before differences by ${tags}.` : null;
  if (!official.percent) return `Each project is weighed by the column of its ${tags}.`;
  return "Under each official weight is the range still open. All columns move together.";
}
