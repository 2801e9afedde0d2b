/** The cursor, the block that it has marked, and how keys move them. */

export interface Spot {
  row: number;
  column: number;
}

/** Typing goes to `cursor`. With Shift, `reach` moves away from it to mark a block. */
export interface Selection {
  cursor: Spot;
  reach: Spot;
}

export interface Box {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

const PAGE = 12;

export function at(spot: Spot): Selection {
  return { cursor: spot, reach: spot };
}

export function boxOf({ cursor, reach }: Selection): Box {
  return {
    top: Math.min(cursor.row, reach.row),
    bottom: Math.max(cursor.row, reach.row),
    left: Math.min(cursor.column, reach.column),
    right: Math.max(cursor.column, reach.column),
  };
}

export function within({ row, column }: Spot, last: Spot): Spot {
  return {
    row: Math.max(0, Math.min(row, last.row)),
    column: Math.max(0, Math.min(column, last.column)),
  };
}

/** Where a key leads, as in a spreadsheet. With `far` (Ctrl) it goes all the way. */
export function spotAfter(key: string, far: boolean, from: Spot, last: Spot): Spot | null {
  const ALL = Number.POSITIVE_INFINITY;
  const step = far ? ALL : 1;
  const moves: Record<string, [number, number]> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-PAGE, 0],
    PageDown: [PAGE, 0],
    Home: [far ? -ALL : 0, -ALL],
    End: [far ? ALL : 0, ALL],
  };
  const move = moves[key];
  return move ? within({ row: from.row + move[0], column: from.column + move[1] }, last) : null;
}

/** The first spot after `from` that is wanted, reading row by row and starting over at the end. */
export function nextSpot(from: Spot, last: Spot, wanted: (spot: Spot) => boolean): Spot | null {
  const width = last.column + 1;
  const count = (last.row + 1) * width;
  for (let step = 1; step <= count; step += 1) {
    const place = (from.row * width + from.column + step) % count;
    const spot = { row: Math.floor(place / width), column: place % width };
    if (wanted(spot)) return spot;
  }
  return null;
}
