import { useMemo, useState } from "react";
import { isActive } from "@/ui/ProjectFilter";
import { COLLATOR, matcher, type ProjectQuery } from "@/ui/projectQuery";
import type { Column } from "../sheet/columns";
import { type Row, rowsOf } from "../sheet/rows";
import type { Sheet, SheetProject } from "../sheet/sheet";

export interface View extends ProjectQuery {
  /** A column's key, after a minus sign for descending. */
  sort: string | null;
}

/**
 * The projects that are searched for, in order. Blank cells sort last. Options stay
 * under their project, in its own order, and it is found by their names too.
 */
export function arrange(sheet: Sheet, columns: Column[], { sort, ...query }: View): SheetProject[] {
  const found = sheet.projects.filter(matcher(query));
  const sign = sort?.startsWith("-") ? -1 : 1;
  const column = columns.find(({ key }) => key === sort?.replace(/^-/, ""));
  if (!column) return found;
  const { size, text } = column;
  const blank = (project: SheetProject) =>
    Number(size ? Number.isNaN(size(project)) : !text(project));
  const compare = (one: SheetProject, other: SheetProject) =>
    size ? size(one) - size(other) || 0 : COLLATOR.compare(text(one), text(other));
  return found.sort((one, other) => blank(one) - blank(other) || sign * compare(one, other));
}

/** Arranged when the view changes, and not again: a row never jumps away from under an edit. */
export function useRows(sheet: Sheet, columns: Column[], view: View): Row[] {
  const snapshot = () => ({
    ...view,
    shown: arrange(sheet, columns, view),
    known: sheet.projects,
  });
  const [fixed, setFixed] = useState(snapshot);
  if (keyOf(fixed) !== keyOf(view)) setFixed(snapshot());
  return useMemo(() => {
    const { projects } = sheet;
    if (!isActive(fixed) && !fixed.sort) return rowsOf(sheet);
    const placeIn = (list: SheetProject[]) => {
      const places = new Map(list.map(({ id, uid }, place) => [uid ?? id, place]));
      return ({ id, uid }: SheetProject) => places.get(uid ?? id) ?? -1;
    };
    const [shownAt, knownAt] = [placeIn(fixed.shown), placeIn(fixed.known)];
    const shown = projects.filter((each) => shownAt(each) >= 0);
    const newcomers = projects.filter((each) => knownAt(each) < 0);
    const ordered = shown.toSorted((one, other) => shownAt(one) - shownAt(other));
    return rowsOf(sheet, [...ordered, ...newcomers]);
  }, [sheet, fixed]);
}

function keyOf({ search, tag, sort }: View): string {
  return JSON.stringify([search, tag, sort]);
}
