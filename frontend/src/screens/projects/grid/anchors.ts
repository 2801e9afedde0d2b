/** An anchor names a cell by row id and column key, since others' edits change its position. */

import type { Column } from "../sheet/columns";
import { type Row, rowLabel } from "../sheet/rows";
import type { Spot } from "./selection";

export interface Layout {
  rows: Row[];
  columns: Column[];
  /** The `uid` that the blank last row's project will have. */
  blankUid: string;
}

/** With neither `id` nor `uid`, it means whichever row is the blank one. */
export interface Anchor {
  id?: string;
  uid?: string;
  column?: string;
  /** Where it was, and what it was called. */
  spot: Spot;
  name: string;
}

export function anchorAt(spot: Spot, { rows, columns, blankUid }: Layout): Anchor {
  const anchor = anchorOf(rows[spot.row], columns[spot.column], spot);
  return spot.row === rows.length ? { ...anchor, uid: blankUid } : anchor;
}

export function anchorOf(row: Row | undefined, column: Column | undefined, spot: Spot): Anchor {
  const name = `${row ? rowLabel(row) : "New project"}, ${column?.title}`;
  return { id: row?.id, uid: row?.uid, column: column?.key, spot, name };
}

/** Null once its project or its column has gone. */
export function locate(anchor: Anchor, { rows, columns, blankUid }: Layout): Spot | null {
  const blank = anchor.id === undefined && (anchor.uid ?? blankUid) === blankUid;
  const row = blank
    ? rows.length
    : rows.findIndex(({ id, uid }) => (uid ? uid === anchor.uid : id === anchor.id));
  const column = columns.findIndex(({ key }) => key === anchor.column);
  return row < 0 || column < 0 ? null : { row, column };
}
