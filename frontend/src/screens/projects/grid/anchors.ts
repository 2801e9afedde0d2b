/** A cell by its project and column, since others add and remove both at any time. */

import { labelOf } from "@/model/labels";
import type { Column } from "../sheet/columns";
import type { Entry } from "../sheet/sheet";
import type { Spot } from "./selection";

export interface Layout {
  rows: Entry[];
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
  const [project, column] = [rows[spot.row], columns[spot.column]];
  const uid = spot.row === rows.length ? blankUid : project?.uid;
  const name = `${project ? labelOf(project) : "New project"}, ${column?.title}`;
  return { id: project?.id, uid, column: column?.key, spot, name };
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
