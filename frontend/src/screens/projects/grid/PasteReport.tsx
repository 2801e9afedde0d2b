import { labeller } from "@/model/labels";
import { Button } from "@/ui/Button";
import { formatCount, formatList, formatNumber } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import type { Filling } from "../sheet/filling";
import type { Flaws } from "../sheet/flaws";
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
  const { written, added, leftOut, notes } = pasted;
  const nameOf = labeller(pasted.sheet.projects);
  const unread = pasted.unread.flatMap(({ project, column }) => {
    const cause = flaws.cells.get(project)?.get(column);
    const row = grid.rows.findIndex(({ id }) => id === project);
    const spot = { row, column: grid.columns.findIndex(({ key }) => key === column) };
    const place = `${nameOf(project)}, ${grid.columns[spot.column]?.title}`;
    return cause ? [{ key: `${project}\n${column}`, spot, place, cause }] : [];
  });
  const failed = unread.length + leftOut > 0;
  if (written <= 1 && !failed && notes.size === 0) return null;
  // A misspelt name makes a new project, which may be out of sight at the end of the list.
  const strangers = written > 1 ? added.map(nameOf) : [];
  const tone = notes.size > 0 ? "warning" : "info";

  const title = [
    written <= 1 && !failed ? "Check this number" : `Pasted ${formatCount(written, "cell")}`,
    written > 1 && added.length > 0 && `, with ${formatCount(added.length, "new project")}`,
    unread.length > 0 && `. ${formatNumber(unread.length)} could not be read`,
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
      {(failed || notes.size > 0 || strangers.length > 0) && (
        <ul>
          {strangers.length > 0 && <li>New: {formatList(strangers, 2 * MOST_LISTED)}.</li>}
          {[...notes].map(([column, note]) => (
            <li key={column}>
              {column}: {note}
            </li>
          ))}
          {unread.slice(0, MOST_LISTED).map(({ key, spot, place, cause }) => (
            <li key={key}>
              <Button variant="link" onClick={() => grid.goTo(spot)}>
                {place}
              </Button>
              : {cause}
            </li>
          ))}
          {unread.length > MOST_LISTED && <li>The others are marked in the grid too.</li>}
          {leftOut > 0 && <li>Left out, for want of a column: {formatCount(leftOut, "cell")}.</li>}
        </ul>
      )}
    </Notice>
  );
}
