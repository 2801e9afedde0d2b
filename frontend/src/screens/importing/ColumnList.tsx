import { useState } from "react";
import { Button } from "@/ui/Button";
import { formatAmount, formatCount } from "@/ui/format";
import { type Option, Select } from "@/ui/inputs";
import { Row } from "@/ui/layout";
import { Table } from "@/ui/Table";
import styles from "./importing.module.css";
import { LevelsDialog } from "./LevelsDialog";
import { type ColumnView, columnsWith, type Review, withColumn, withColumns } from "./plan";
import { ScaleDialog } from "./ScaleDialog";

type Role = ColumnView["role"];

const ROLES: Option<Role>[] = [
  { value: "criterion", label: "Criterion" },
  { value: "cost", label: "Cost" },
  { value: "id", label: "Id" },
  { value: "name", label: "Name" },
  { value: "description", label: "Description" },
  { value: "option", label: "Option" },
  { value: "tag", label: "Tag" },
  { value: "ignored", label: "Ignored" },
];
/** Offered only where a sheet has such a column, as Coreband's own table may. */
const PLAN_ROLES: Option<Role>[] = [
  { value: "option_name", label: "Option name" },
  { value: "starts", label: "May start in" },
];
/** The roles that only one column can have. */
const SINGLE: Role[] = ["id", "name", "description", "option", "option_name", "starts"];

const SAMPLES = 4;

/** Each column with its role, and a criterion's scale. */
export function ColumnList(review: Review) {
  const { preview } = review;
  const [scaling, setScaling] = useState<ColumnView | null>(null);
  const [valuing, setValuing] = useState<ColumnView | null>(null);
  const projects = preview.rows.filter(({ state }) => state === "project");
  const samples = (column: ColumnView) => {
    const position = preview.columns.indexOf(column);
    const texts = new Set<string>();
    for (const { cells } of projects) {
      if (cells[position]) texts.add(cells[position]);
      if (texts.size === SAMPLES) break;
    }
    return [...texts].join(" · ");
  };
  return (
    <div className={styles.columns}>
      <Table
        label="Columns"
        rows={preview.columns}
        rowKey={({ letter }) => letter}
        columns={[
          {
            key: "title",
            header: "Column",
            cell: ({ letter, label, role }) => (
              <span data-role={role} className={styles.title}>
                <span className={styles.address}>{letter}</span> {label}
              </span>
            ),
          },
          {
            key: "samples",
            header: "First cells",
            cell: (column) => <span className={styles.quiet}>{samples(column)}</span>,
          },
          {
            key: "role",
            header: "Used as",
            cell: (column) => <RoleSelect {...review} column={column} />,
          },
          {
            key: "detail",
            header: "Scale or remark",
            cell: (column) => (
              <Detail
                column={column}
                whole={preview.columns.find(({ letter }) => letter === column.of)}
                onScale={() => setScaling(column)}
                onLevels={() => setValuing(column)}
              />
            ),
          },
        ]}
      />
      {scaling && <ScaleDialog column={scaling} review={review} onClose={() => setScaling(null)} />}
      {valuing && (
        <LevelsDialog column={valuing} review={review} onClose={() => setValuing(null)} />
      )}
    </div>
  );
}

function RoleSelect({ column, preview, plan, onPlan }: Review & { column: ColumnView }) {
  const chosen = plan.columns?.[column.letter];
  const { role, of } = chosen?.role && !chosen.of ? chosen : column;
  const lows = [...columnsWith(preview, "criterion"), ...columnsWith(preview, "cost")]
    .filter((other) => other !== column)
    .map(({ letter, label }) => ({
      value: `high ${letter}`,
      label: `High of ${label}`,
      group: "A range’s end",
    }));
  const costs = columnsWith(preview, "cost")
    .filter((other) => preview.columns.indexOf(other) < preview.columns.indexOf(column))
    .map(({ letter, label }) => ({
      value: `later_cost ${letter}`,
      label: `Later year of ${label}`,
      group: "A cost profile",
    }));
  // A column keeps the role that it came with among its choices, so that a slip can be undone.
  const [first] = useState(column.role);
  const roles = [...PLAN_ROLES.filter(({ value }) => value === first || value === role), ...ROLES];
  const choose = (value: string) => {
    const next = roles.find((option) => option.value === value)?.value;
    if (!next) {
      // As in "high C": this column continues column C.
      const part = costs.some((cost) => cost.value === value) ? "later_cost" : "high";
      return onPlan(withColumn(plan, column.letter, { role: part, of: value.split(" ")[1] }));
    }
    const rivals = SINGLE.includes(next) ? columnsWith(preview, next) : [];
    const freed = withColumns(plan, rivals, { role: "ignored" });
    onPlan(withColumn(freed, column.letter, { role: next, of: null }));
  };
  return (
    <Select
      label={`Role of ${column.label}, column ${column.letter}`}
      data-role={role}
      value={role === "high" || role === "later_cost" ? `${role} ${of}` : (role ?? "ignored")}
      options={[...roles, ...lows, ...costs]}
      onChange={choose}
    />
  );
}

interface DetailProps {
  column: ColumnView;
  /** The column whose range or cost profile this one continues. */
  whole?: ColumnView;
  onScale: () => void;
  onLevels: () => void;
}

function Detail({ column, whole, onScale, onLevels }: DetailProps) {
  const { role, worst, best, unit, total } = column;
  if (role === "cost" && total != null) {
    return (
      <>
        {formatAmount(total, unit)} in all <div className={styles.quiet}>{column.reason}</div>
      </>
    );
  }
  if (whole && (role === "high" || role === "later_cost")) {
    const part = role === "high" ? "The high end" : "A later year";
    return <span className={styles.quiet}>{`${part} of ${whole.label}`}</span>;
  }
  if (role !== "criterion" || !column.direction) {
    return <span className={styles.quiet}>{column.reason}</span>;
  }
  const ends = [worst, best].map((end) => (end == null ? "?" : formatAmount(end, unit)));
  const values = Object.values(column.levels ?? {});
  const unvalued = values.includes(null);
  const words = values.length > 0 && (
    <Button variant="link" title={column.reason ?? undefined} onClick={onLevels}>
      {unvalued ? "Give the words their values" : formatCount(values.length, "level")}
    </Button>
  );
  if (unvalued) return words;
  const scale = (
    <Button
      variant="link"
      className={styles.detail}
      title={`Change the scale of ${column.label}`}
      onClick={onScale}
    >
      {column.direction === "higher" ? "Higher" : "Lower"} is better, {ends.join(" to ")}
    </Button>
  );
  return words ? (
    <Row gap={3}>
      {scale}
      {words}
    </Row>
  ) : (
    scale
  );
}
