import { labelOf } from "@/model/labels";
import { removeProjects } from "./edits";
import { optionKey, withReferences } from "./references";
import type { Row } from "./rows";
import { type Alternative, randomId, type Sheet, type SheetProject } from "./sheet";

/** Adding, ordering and removing a project's options. */

export const MOST_OPTIONS = 20;

/** Takes over a plain project's costs and scores. Its id is fixed, so two people's copies merge. */
export const FIRST_OPTION = { id: "full", name: "Full" };

/** Random, so that two people's new options never share an id, and none reuses an old one's. */
export function newOptionId(): string {
  return `option-${randomId().slice(0, 8)}`;
}

export function withProject(
  sheet: Sheet,
  id: string,
  edit: (project: SheetProject) => SheetProject,
): Sheet {
  return { ...sheet, projects: sheet.projects.map((each) => (each.id === id ? edit(each) : each)) };
}

/** A plain project's costs and scores become its first option. */
export function withOptions(project: SheetProject): SheetProject & { options: Alternative[] } {
  const { costs, scores, options } = project;
  if (options?.length) return { ...project, options };
  return { ...project, costs: {}, scores: {}, options: [{ ...FIRST_OPTION, costs, scores }] };
}

/** A blank one, after the option `after` or else at the end. */
export function withNewOption(project: SheetProject, id: string, after?: string): SheetProject {
  const { options, ...rest } = withOptions(project);
  const names = new Set(options.map(labelOf));
  let number = options.length + 1;
  while (names.has(`Option ${number}`)) number += 1;
  const place = options.findIndex((each) => each.id === after) + 1 || options.length;
  const option = { id, name: `Option ${number}`, costs: {}, scores: {} };
  return { ...rest, options: options.toSpliced(place, 0, option) };
}

export function withOptionMoved(project: SheetProject, id: string, by: -1 | 1): SheetProject {
  const options = project.options ?? [];
  const place = options.findIndex((each) => each.id === id);
  const [moved, other] = [options[place], options[place + by]];
  if (!moved || !other) return project;
  return { ...project, options: options.with(place, other).with(place + by, moved) };
}

/** The option's costs and scores become the project's, and rules about it are about the project. */
export function keepOnlyOption(sheet: Sheet, id: string, option: string): Sheet {
  const options = sheet.projects.find((each) => each.id === id)?.options ?? [];
  const kept = options.find((each) => each.id === option);
  if (!kept) return sheet;
  const others = options.filter((each) => each !== kept);
  const left = withoutRulesOn(sheet, id, others);
  const rules = left.rules.map((rule) => {
    if (!("option" in rule) || rule.project !== id || rule.option !== option) return rule;
    const { option: _, ...aboutProject } = rule;
    return aboutProject;
  });
  const { costs, scores } = kept;
  return withProject({ ...left, rules }, id, ({ options: _, ...rest }) => ({
    ...rest,
    costs,
    scores,
  }));
}

/**
 * A project that loses all its options keeps the first one's costs and scores. One that is left
 * with only the option that it began as is plain again too.
 */
export function removeOptions(sheet: Sheet, id: string, ids: readonly string[]): Sheet {
  const options = sheet.projects.find((each) => each.id === id)?.options ?? [];
  const left = options.filter((each) => !ids.includes(each.id));
  const gone = options.filter((each) => ids.includes(each.id));
  const ruled = withoutRulesOn(sheet, id, gone);
  const [first = options[0], second] = left;
  if (!first || gone.length === 0) return sheet;
  const asItBegan = !second && first.id === FIRST_OPTION.id && first.name === FIRST_OPTION.name;
  if (left.length === 0 || asItBegan) return keepOnlyOption(ruled, id, first.id);
  return withProject(ruled, id, (project) => ({ ...project, options: left }));
}

/** A project's row takes its options along. */
export function removeRows(sheet: Sheet, rows: readonly Row[]): Sheet {
  const options = rows.flatMap(({ of }) => of ?? []);
  const projects = rows.filter(({ of }) => !of).map(({ id }) => id);
  let left = removeProjects(sheet, projects);
  for (const id of new Set(options.map(({ project }) => project.id))) {
    const own = options.filter(({ project }) => project.id === id).map(({ option }) => option);
    left = removeOptions(left, id, own);
  }
  return left;
}

function withoutRulesOn(sheet: Sheet, project: string, options: Alternative[]): Sheet {
  const gone = new Map(options.map(({ id }) => [optionKey(project, id), null]));
  return withReferences(sheet, "options", gone);
}
