import { Button } from "@/ui/Button";
import { formatCount, formatList, formatNumber } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import type { Filling, Unread } from "../sheet/filling";
import type { Flaws } from "../sheet/flaws";
import { rowLabel, rowsOf } from "../sheet/rows";
import type { GridControl } from "./useGrid";

const MOST_LISTED = 3;

/** What a paste did. It lists the cells that it could not read for as long as they stay so. */
export function PasteReport(props: { grid: GridControl; pasted: Filling | string; flaws: Flaws }) {
  const { grid, pasted, flaws } = props;
  const dismiss = (
    <Button variant="link" onClick={grid.forgetPaste}>
      Dismiss
    </Button>
  );
  if (typeof pasted === "string") {
    return (
      <Notice tone="error" title={<>Nothing was pasted. {dismiss}</>}>
        {pasted}
      </Notice>
    );
  }
  const { written, added, addedOptions, refused, leftOut, notes } = pasted;
  const names = new Map(rowsOf(pasted.sheet).map((row) => [row.id, rowLabel(row)]));
  const nameOf = (id: string) => names.get(id) ?? id;
  const placed = ({ project, column }: Unread, cause?: string) => {
    const row = grid.rows.findIndex(({ id }) => id === project);
    const spot = { row, column: grid.columns.findIndex(({ key }) => key === column) };
    const place = `${nameOf(project)}, ${grid.columns[spot.column]?.title}`;
    return cause ? [{ key: `${project}\n${column}`, spot, place, cause }] : [];
  };
  const unread = pasted.unread.flatMap((cell) =>
    placed(cell, flaws.cells.get(cell.project)?.get(cell.column)),
  );
  const unwritten = refused
    .slice(0, MOST_LISTED)
    .flatMap((cell) => placed(cell, `left out. ${cell.cause}`));
  const failed = unread.length + refused.length + leftOut > 0;
  const news = [
    ...(added.length > 0 ? [formatCount(added.length, "new project")] : []),
    ...(addedOptions > 0 ? [formatCount(addedOptions, "new option")] : []),
  ];
  if (written <= 1 && !failed && notes.size === 0) return null;
  // A misspelt name makes a new project, which may be out of sight at the end of the list.
  const newNames = written > 1 ? added.map(nameOf) : [];
  const tone = notes.size > 0 ? "warning" : "info";

  const title = [
    written <= 1 && !failed ? "Check this number" : `Pasted ${formatCount(written, "cell")}`,
    written > 1 && news.length > 0 && `, with ${news.join(" and ")}`,
    unread.length > 0 && `. ${formatNumber(unread.length)} could not be read`,
    refused.length > 0 && `. ${formatCount(refused.length, "was", "were")} left out`,
    ".",
  ];
  return (
    <Notice
      tone={failed ? "error" : tone}
      title={
        <>
          {title.filter(Boolean).join("")} {dismiss}
        </>
      }
    >
      {(failed || notes.size > 0 || newNames.length > 0) && (
        <ul>
          {newNames.length > 0 && <li>New: {formatList(newNames, 2 * MOST_LISTED)}.</li>}
          {[...notes].map(([column, note]) => (
            <li key={column}>
              {column}: {note}
            </li>
          ))}
          {[...unwritten, ...unread.slice(0, MOST_LISTED)].map(({ key, spot, place, cause }) => (
            <li key={key}>
              <Button variant="link" onClick={() => grid.goTo(spot)}>
                {place}
              </Button>
              : {cause}
            </li>
          ))}
          {unread.length > MOST_LISTED && <li>The others are marked in the grid too.</li>}
          {leftOut > 0 && <li>{formatCount(leftOut, "cell")} had no column to go in.</li>}
        </ul>
      )}
    </Notice>
  );
}
