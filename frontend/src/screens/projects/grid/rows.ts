import { useMemo, useState } from "react";
import type { Column } from "../sheet/columns";
import type { Entry } from "../sheet/sheet";

export interface View {
  search: string;
  /** A column's key, after a minus sign for descending. */
  sort: string | null;
}

const COLLATOR = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/** The projects that have every word searched for, in order. Blank cells sort last. */
export function arrange(projects: Entry[], columns: Column[], { search, sort }: View): Entry[] {
  const words = folded(search).split(/\s+/);
  const worded = columns.filter(({ kind }) => kind !== "cost" && kind !== "score");
  const found = projects.filter((project) => {
    const text = folded([project.id, ...worded.map((column) => column.text(project))].join("\n"));
    return words.every((word) => text.includes(word));
  });
  const sign = sort?.startsWith("-") ? -1 : 1;
  const column = columns.find(({ key }) => key === sort?.replace(/^-/, ""));
  if (!column) return found;
  const { size, text } = column;
  const blank = (project: Entry) => Number(size ? Number.isNaN(size(project)) : !text(project));
  const compare = (one: Entry, other: Entry) =>
    size ? size(one) - size(other) || 0 : COLLATOR.compare(text(one), text(other));
  return found.sort((one, other) => blank(one) - blank(other) || sign * compare(one, other));
}

/** Arranged when the view changes, and not again: a row never jumps away from under an edit. */
export function useRows(projects: Entry[], columns: Column[], view: View): Entry[] {
  const fix = () => ({
    ...view,
    shown: arrange(projects, columns, view),
    known: projects,
  });
  const [fixed, setFixed] = useState(fix);
  if (fixed.search !== view.search || fixed.sort !== view.sort) setFixed(fix());
  return useMemo(() => {
    if (!fixed.search && !fixed.sort) return projects;
    const placeIn = (list: Entry[]) => {
      const places = new Map(list.map(({ id, uid }, place) => [uid ?? id, place]));
      return ({ id, uid }: Entry) => places.get(uid ?? id) ?? -1;
    };
    const [shownAt, knownAt] = [placeIn(fixed.shown), placeIn(fixed.known)];
    const shown = projects.filter((each) => shownAt(each) >= 0);
    const newcomers = projects.filter((each) => knownAt(each) < 0);
    return [...shown.toSorted((one, other) => shownAt(one) - shownAt(other)), ...newcomers];
  }, [projects, fixed]);
}

function folded(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
