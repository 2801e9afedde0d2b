import type { Schemas } from "@/api/types";
import { labelOf } from "@/model/labels";
import type { Column } from "./columns";
import type { Sheet } from "./sheet";

/** What keeps a draft from becoming a phase, each at its place on the screen. */

export interface Flaws {
  /** By project id, then by column key. */
  cells: Map<string, Map<string, string>>;
  cellCount: number;
  /** Those that belong to no cell, as sentences. */
  others: string[];
}

const PLACE = /^(\w+)\[(\d+)\]\.?(.*)$/s;
const OWNER = / \((project|criterion|resource) ['"].*['"]\)$/s;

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

  const projects = new Map(sheet.projects.map((project) => [project.id, project]));
  for (const project of sheet.projects) {
    for (const column of columns) mark(project.id, column.key, column.flaw?.(project));
  }
  for (const { field, cause } of verdict) {
    const [, section = field, place, rest = ""] = PLACE.exec(field) ?? [];
    const was = section === "projects" ? checked.projects[Number(place)] : undefined;
    const column = columns.find(({ key }) => key === rest);
    const plain = cause.replace(OWNER, "");
    if (was && column) {
      const now = projects.get(was.id);
      if (now && column.text(now) === column.text(was)) mark(was.id, rest, sentence(plain));
    } else if (sheet === checked && !isEmptySection(sheet, field)) {
      const owner = ownerOf(checked, section, Number(place), ruleTexts);
      flaws.others.push(`${[owner ?? section, rest].filter(Boolean).join(", ")}: ${plain}.`);
    }
  }
  return flaws;
}

/** The set-up's own steps ask for these. */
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
  if (section !== "criteria" && section !== "resources" && section !== "projects") return undefined;
  const part = sheet[section][place];
  return part && labelOf(part);
}

function sentence(cause: string): string {
  const subjectless = /^(is|must|lies|has|contains|takes) /.test(cause);
  return subjectless ? `This ${cause}.` : `${cause.charAt(0).toUpperCase()}${cause.slice(1)}.`;
}
