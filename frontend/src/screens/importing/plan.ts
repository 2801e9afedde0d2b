import type { Schemas } from "@/api/types";

/** What the user has decided about a sheet. The server guesses the rest. */

export type ImportPlan = Schemas["Plan"];
type ColumnPlan = Schemas["ColumnPlan"];
export type ImportPreview = Schemas["ImportPreview"];
export type ColumnView = Schemas["ColumnView"];
export type Layout = ImportPreview["layout"];
export type Sheet = Schemas["Sheet"];
export type Trouble = Schemas["Trouble"];
export type TroubledCell = Schemas["TroubledCell"];

/** What each part of the review is given. */
export interface Review {
  preview: ImportPreview;
  plan: ImportPlan;
  onPlan: (plan: ImportPlan) => void;
}

export function withColumn(plan: ImportPlan, letter: string, choice: ColumnPlan): ImportPlan {
  const columns = { ...plan.columns, [letter]: { ...plan.columns?.[letter], ...choice } };
  return { ...plan, columns };
}

export function withColumns(
  plan: ImportPlan,
  columns: ColumnView[],
  choice: ColumnPlan,
): ImportPlan {
  return columns.reduce((now, { letter }) => withColumn(now, letter, choice), plan);
}

export function withEdits(plan: ImportPlan, edits: [address: string, text: string][]): ImportPlan {
  return { ...plan, edits: { ...plan.edits, ...Object.fromEntries(edits) } };
}

export function withRows(
  plan: ImportPlan,
  rows: readonly { row: number }[],
  kept: boolean,
): ImportPlan {
  const choices = Object.fromEntries(rows.map(({ row }) => [row, kept]));
  return { ...plan, rows: { ...plan.rows, ...choices } };
}

/** Another header may mean other columns, so only what belongs to cells and rows is kept. */
export function withHeaderRow(plan: ImportPlan, header_row: number | null): ImportPlan {
  const { edits, rows, layout } = plan;
  return { edits, rows, layout, header_row };
}

/** Another layout gives the columns other roles, and a transposed sheet has other rows too. */
export function withLayout({ plan, preview }: Review, layout: Layout): ImportPlan {
  if ((layout === "columns") !== (preview.layout === "columns"))
    return { edits: plan.edits, layout };
  return { ...plan, columns: {}, id_prefix: null, layout };
}

/** The plan with an answer that the server has offered. */
export function withChoice(review: Review, choice: Schemas["ImportChoice"]): ImportPlan {
  const { columns = {}, rows, ...rest } = choice.plan as ImportPlan;
  const plan = rest.layout ? withLayout(review, rest.layout) : review.plan;
  const start: ImportPlan = { ...plan, ...rest, rows: { ...plan.rows, ...rows } };
  return Object.entries(columns).reduce((now, [key, one]) => withColumn(now, key, one), start);
}

export function columnsWith(preview: ImportPreview, role: ColumnView["role"]): ColumnView[] {
  return preview.columns.filter((column) => column.role === role);
}

/** The column itself, and those whose scores are in the same words. */
export function columnsRatedLike(preview: ImportPreview, column: ColumnView): ColumnView[] {
  const words = ({ levels }: ColumnView) => JSON.stringify(Object.keys(levels ?? {}).sort());
  return columnsWith(preview, "criterion").filter((other) => words(other) === words(column));
}

/** The blank scores of all columns are one question. */
export function questionCount(preview: ImportPreview): number {
  const issues = listedIssues(preview);
  return issues.length - Math.max(issues.filter(isBlank).length - 1, 0);
}

export function isBlank({ kind, column }: Trouble): boolean {
  return kind === "blank" && Boolean(column);
}

/** A missing budget is asked for beside the button, not in the list. */
export function listedIssues(preview: ImportPreview): Trouble[] {
  return preview.troubles.filter((trouble) => trouble.kind !== "budget");
}
