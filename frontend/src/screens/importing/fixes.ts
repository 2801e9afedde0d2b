import {
  columnsRatedLike,
  type ImportPlan,
  type Review,
  type Trouble,
  withChoice,
  withColumn,
  withColumns,
  withEdits,
  withHeaderRow,
  withRows,
} from "./plan";

/** The buttons that resolve all the cells of one issue at once. */

export interface Fix {
  label: string;
  plan: ImportPlan;
}

export const BLANK_MEANINGS = [
  { blank: "zero", label: "Blank means zero" },
  { blank: "unknown", label: "Blank means unknown: the whole scale" },
] as const;

export function suggestedFixes(trouble: Trouble, review: Review): Fix[] {
  const offered = (trouble.choices ?? []).map((choice) => ({
    label: choice.label,
    plan: withChoice(review, choice),
  }));
  return [...offered, ...fixesByKind(trouble, review)];
}

function fixesByKind(trouble: Trouble, { preview, plan }: Review): Fix[] {
  const { cells, column } = trouble;
  const several = cells.length > 1;
  const suggested = cells.flatMap(({ address, suggestion }): [string, string][] =>
    suggestion ? [[address, suggestion]] : [],
  );
  const leaveOut = when(
    several,
    `Leave out these ${cells.length} rows`,
    withRows(plan, cells, false),
  );
  const ignore = column
    ? [{ label: "Ignore the column", plan: withColumn(plan, column, { role: "ignored" }) }]
    : [];
  switch (trouble.kind) {
    case "second_table":
      return [
        { label: "Join the tables", plan: { ...plan, more_tables: "join" } },
        { label: "Use only the first", plan: { ...plan, more_tables: "leave" } },
        ...cells.slice(0, 5).map(({ row }) => ({
          label: `Use the one at row ${row}`,
          plan: withHeaderRow(plan, row),
        })),
      ];
    case "odd_row":
      return [...leaveOut, ...when(several, "Keep them all", withRows(plan, cells, true))];
    case "repeated_id": {
      const prefix = preview.columns.find(({ letter }) => letter === preview.id_prefix);
      const prefixed = { ...plan, id_prefix: preview.id_prefix };
      return [
        ...when(Boolean(prefix), `Put “${prefix?.label}” before each id`, prefixed),
        { label: "Number the repeats", plan: withEdits(plan, suggested) },
      ];
    }
    case "ambiguous": {
      const commas = cells[0]?.text.includes(",");
      const sign = commas ? "comma" : "point";
      const marked = (decimal_mark: "." | ",") => withColumn(plan, column ?? "", { decimal_mark });
      return [
        { label: `The ${sign} separates thousands`, plan: marked(commas ? "." : ",") },
        { label: `The ${sign} marks decimals`, plan: marked(commas ? "," : ".") },
      ];
    }
    case "blank":
      return [
        ...BLANK_MEANINGS.map(({ blank, label }) => ({
          label,
          plan: column ? withColumn(plan, column, { blank }) : { ...plan, blank },
        })),
        ...ignore,
      ];
    case "levels": {
      const asked = preview.columns.find(({ letter }) => letter === column);
      const alike = asked ? columnsRatedLike(preview, asked) : [];
      const them = alike.length > 1 ? `all ${alike.length} columns` : "the column";
      return [
        {
          label: alike.length > 1 ? "They are tags" : "It is a tag",
          plan: withColumns(plan, alike, { role: "tag" }),
        },
        { label: `Ignore ${them}`, plan: withColumns(plan, alike, { role: "ignored" }) },
      ];
    }
    case "cell": {
      const scores = preview.columns.some(
        (each) => each.letter === column && each.role === "criterion",
      );
      const cleared = withEdits(
        plan,
        cells.map(({ address }) => [address, ""]),
      );
      return [
        ...when(
          suggested.length > 1,
          `Take the ${suggested.length} suggestions`,
          withEdits(plan, suggested),
        ),
        ...(scores ? meaningUnknown(trouble, plan) : []),
        ...when(scores, several ? "Treat them as blank" : "Treat it as blank", cleared),
        ...leaveOut,
        ...(several || scores ? ignore : []),
      ];
    }
    default:
      return [];
  }
}

/** Offered where all the unreadable cells hold one text, such as "n/a". */
function meaningUnknown({ cells }: Trouble, plan: ImportPlan): Fix[] {
  const [text = "", ...others] = new Set(cells.map((cell) => cell.text));
  const unknown = [...(plan.unknown ?? []), text];
  const offered = others.length === 0 && /^\D{1,30}$/.test(text);
  return when(offered, `“${text}” means unknown`, { ...plan, unknown });
}

function when(offered: boolean, label: string, plan: ImportPlan): Fix[] {
  return offered ? [{ label, plan }] : [];
}
