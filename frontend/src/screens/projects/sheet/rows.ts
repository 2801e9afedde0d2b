import { labelOf } from "@/model/labels";
import { mandatoryIn } from "./mandatory";
import { optionKey } from "./references";
import type { Alternative, Sheet, SheetProject } from "./sheet";

/** The sheet as the grid has it: a row for each project, and under it one for each option. */

/** An option's row has an `id` and a `uid` made from its project's, so no two rows share either. */
export interface Row extends SheetProject {
  /** In an option's row. */
  of?: { project: SheetProject; option: string };
  mandatory?: boolean;
}

/** Starts an option's name on the clipboard, so that pasted rows fall under their project again. */
export const OPTION_MARK = "↳";

/** For these projects of the sheet, in their order. */
export function rowsOf(sheet: Sheet, projects: readonly SheetProject[] = sheet.projects): Row[] {
  const mandatory = mandatoryIn(sheet);
  return projects.flatMap((project) => rowsOfProject(project, mandatory.has(project.id)));
}

export function rowsOfProject(project: SheetProject, mandatory = false): Row[] {
  const options = (project.options ?? []).map((option) => optionRow(project, option));
  return [mandatory ? { ...project, mandatory } : project, ...options];
}

export function optionRow(project: SheetProject, option: Alternative): Row {
  return {
    ...option,
    id: optionKey(project.id, option.id),
    uid: project.uid && optionKey(project.uid, option.id),
    name: labelOf(option),
    tags: {},
    of: { project, option: option.id },
  };
}

/** The project that a row belongs to, with what the row now holds. */
export function projectOf({ of, mandatory: _, ...own }: Row): SheetProject {
  if (!of) return own;
  const { costs, scores } = own;
  const options = of.project.options?.map((option) => {
    if (option.id !== of.option) return option;
    return { ...option, ...(own.name !== labelOf(option) && { name: own.name }), costs, scores };
  });
  return { ...of.project, options };
}

export function projectIdOf(row: Row): string {
  return row.of?.project.id ?? row.id;
}

/** "Cyber", or "Cyber (Gold)". */
export function rowLabel(row: Row): string {
  return row.of ? `${labelOf(row.of.project)} (${labelOf(row)})` : labelOf(row);
}

/** "Gold" for "↳ Gold". Undefined for a text without the mark. */
export function markedName(text: string): string | undefined {
  const typed = text.trim();
  return typed.startsWith(OPTION_MARK) ? typed.slice(OPTION_MARK.length).trim() : undefined;
}
