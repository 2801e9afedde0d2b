const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/gy;

/** The rows and cells that a spreadsheet puts on the clipboard. */
export function readBlock(text: string): string[][] {
  const rows: string[][] = [];
  let row: string[] = [];
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  for (const [, quoted, plain, end] of lines.matchAll(CELL)) {
    row.push(quoted?.replaceAll('""', '"') ?? plain ?? "");
    if (end === "\t") continue;
    rows.push(row);
    row = [];
    if (!end) break;
  }
  return rows;
}

/** Whether pasted text holds several cells. */
export function isBlock(text: string): boolean {
  return /[\t\n]/.test(text.trim());
}

/** The block's columns as rows. */
export function transposed(block: string[][]): string[][] {
  return (block[0] ?? []).map((_, column) => block.map((cells) => cells[column] ?? ""));
}
