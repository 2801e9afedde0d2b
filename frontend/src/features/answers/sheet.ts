import type { Schemas, Score } from "@/api/types";
import { ownValue } from "@/ui/collections";

export type View = Schemas["SavedAnswer"]["weights"];

/** All that one person has said in a round. */
export type Sheet = Pick<Schemas["SavedAnswer"], "weights" | "scores" | "comments" | "vote">;

/** One cell of a sheet, as the API takes it. */
export type SheetEdit = Partial<Sheet>;

export const BLANK_SHEET: Sheet = { weights: [], scores: {}, comments: {} };

/**
 * Names the cell that an edit sets. Of two edits to the same cell, the later replaces the
 * earlier.
 */
export function cellOf({ scores = {}, comments = {} }: SheetEdit): string {
  const scored = Object.entries(scores).map(([project, row]) => [project, Object.keys(row)]);
  return JSON.stringify([scored, Object.keys(comments)]);
}

export function withEdit<Whole extends Sheet>(sheet: Whole, entry: SheetEdit): Whole {
  const rows = Object.entries(entry.scores ?? {}).map(([project, row]) => [
    project,
    { ...ownValue(sheet.scores, project), ...row },
  ]);
  return {
    ...sheet,
    weights: entry.weights ?? sheet.weights,
    vote: entry.vote ?? sheet.vote,
    scores: { ...sheet.scores, ...Object.fromEntries(rows) },
    comments: { ...sheet.comments, ...entry.comments },
  };
}

/** Null is "don't know", and undefined is no answer yet. */
export function scoreIn(
  sheet: Sheet,
  project: string,
  criterion: string,
): Score | null | undefined {
  return ownValue(ownValue(sheet.scores, project), criterion);
}

export function commentIn(sheet: Sheet, project: string): string {
  return ownValue(sheet.comments, project) ?? "";
}
