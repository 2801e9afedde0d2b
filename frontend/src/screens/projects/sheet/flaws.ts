import type { Schemas } from "@/api/types";
import { labelOf } from "@/model/labels";
import type { Column } from "./columns";
import { type Row, rowLabel, rowsOf, rowsOfProject } from "./rows";
import type { Sheet } from "./sheet";

/** What keeps a draft from becoming a phase, each at its place on the screen. */

export interface Flaws {
  /** By row id, then by column key. */
  cells: Map<string, Map<string, string>>;
  cellCount: number;
  /** Those that belong to no cell, as sentences. */
  others: string[];
}

/** Splits a field such as "projects[3].scores.damage" into its section, its index and the rest. */
const PLACE = /^(\w+)\[(\d+)\]\.?(.*)$/s;
const OPTION = /^options\[(\d+)\]\.?(.*)$/s;
/** A place within a cell, such as one period of a profile. */
const DETAIL = /(\.profile)?(\[\d+\])*$/;
/** The server ends a cause by naming its part, which the screen shows already. */
const OWNER = / \((project|criterion|objective|resource) ['"].*['"]\)$/s;

/**
 * Blank and unreadable cells show at once. The rest is the server's verdict on the sheet that it
 * last `checked`, and holds for as long as the part in question has not changed.
 */
export function flawsOf(
  sheet: Sheet,
  columns: readonly Column[],
  checked: Sheet,
  verdict: readonly Schemas["FieldFlaw"][],
  ruleTexts: readonly (string | null)[] = [],
): Flaws {
  const flaws: Flaws = { cells: new Map(), cellCount: 0, others: [] };
  function mark(project: string, column: string, cause: string | null | undefined) {
    if (!cause || flaws.cells.get(project)?.has(column)) return;
    flaws.cells.set(project, (flaws.cells.get(project) ?? new Map()).set(column, cause));
    flaws.cellCount += 1;
  }

  const rows = new Map(rowsOf(sheet).map((row) => [row.id, row]));
  for (const row of rows.values()) {
    for (const column of columns) mark(row.id, column.key, column.flaw?.(row));
  }
  for (const { field, cause } of verdict) {
    const [, section = field, place, inside = ""] = PLACE.exec(field) ?? [];
    const [was, rest] =
      section === "projects" ? rowAt(checked, Number(place), inside) : [undefined, inside];
    const keyed = (wanted: string) => columns.find(({ key }) => key === wanted);
    const column = keyed(rest) ?? keyed(rest.replace(DETAIL, ""));
    const plain = cause.replace(OWNER, "");
    if (was && column && !column.absence?.(was)) {
      const now = rows.get(was.id);
      const unchanged = now && !column.absence?.(now) && column.text(now) === column.text(was);
      if (unchanged) mark(was.id, column.key, sentence(plain));
    } else if (sheet === checked && !isEmptySection(sheet, field)) {
      const owner = was ? rowLabel(was) : ownerOf(checked, section, Number(place), ruleTexts);
      flaws.others.push(`${[owner ?? section, rest].filter(Boolean).join(", ")}: ${plain}.`);
    }
  }
  return flaws;
}

/** The row that a place within a project lies in, and the place within that row. */
function rowAt(sheet: Sheet, place: number, inside: string): [Row | undefined, string] {
  const project = sheet.projects[place];
  const [, option = -1, rest = inside] = OPTION.exec(inside) ?? [];
  return [project && rowsOfProject(project)[Number(option) + 1], rest];
}

/** Missing criteria or projects are not listed as errors, since the set-up card asks for them. */
function isEmptySection(sheet: Sheet, field: string): boolean {
  return (field === "criteria" || field === "projects") && sheet[field].length === 0;
}

function ownerOf(
  sheet: Sheet,
  section: string,
  place: number,
  ruleTexts: readonly (string | null)[],
): string | undefined {
  if (section === "rules" && place >= 0)
    return ruleTexts[place] ? `“${ruleTexts[place]}”` : `Rule ${place + 1}`;
  if (section === "weights" && place >= 0) return `Weight statement ${place + 1}`;
  if (section !== "criteria" && section !== "resources" && section !== "objectives")
    return undefined;
  const part = sheet[section]?.[place];
  return part && labelOf(part);
}

function sentence(cause: string): string {
  const subjectless = /^(is|must|lies|has|contains|takes|lasts) /.test(cause);
  return subjectless ? `This ${cause}.` : `${cause.charAt(0).toUpperCase()}${cause.slice(1)}.`;
}
