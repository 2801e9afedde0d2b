import { labelOf } from "@/model/labels";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount, formatList } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { useSheetAsOpened } from "../draft/useDraft";
import { columnsOf, shownText } from "../sheet/columns";
import { MOST_OPTIONS } from "../sheet/options";
import { optionRow, projectIdOf, type Row } from "../sheet/rows";
import { fullOption, scaledVersions, withScaledVersions } from "../sheet/scaling";
import type { SheetProject } from "../sheet/sheet";
import styles from "./Grid.module.css";

const MOST_PREVIEWED = 6;

/** Says how the marked rows' projects are scaled, with the first one's figures. */
export function ScalingDialog({ rows, onClose }: { rows: Row[]; onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const ids = new Set(rows.map(projectIdOf));
  const projects = sheet.projects.filter(({ id }) => ids.has(id));
  // With one row marked, that row's option is meant.
  const chosen = rows.length === 1 ? rows[0]?.of?.option : undefined;
  const scaled = (project: SheetProject) =>
    ids.has(project.id) ? withScaledVersions(sheet, project, chosen) : project;
  const count = (project: SheetProject) => project.options?.length ?? 1;
  const overfull = projects.filter((each) => count(scaled(each)) > MOST_OPTIONS).map(labelOf);
  const redone = projects.filter((each) =>
    scaledVersions(sheet, each, chosen).some(({ id }) =>
      each.options?.some((own) => own.id === id),
    ),
  );
  const [first] = projects;
  if (!first) return null;
  const versions = [fullOption(sheet, first, chosen), ...scaledVersions(sheet, first, chosen)];
  const columns = columnsOf(sheet, []).filter(({ numbers }) => numbers);
  return (
    <FormDialog
      title={`Add scaled versions of ${projects.length > 1 ? formatCount(projects.length, "project") : labelOf(first)}`}
      description="Options at 75 % and 50 % go beside the full one. At most one of them is funded."
      verb="Add them"
      error={
        overfull.length > 0
          ? `${formatList(overfull, 3)} would have over ${MOST_OPTIONS} options. Remove some first.`
          : null
      }
      onSubmit={() =>
        overfull.length === 0 &&
        finish((each) => ({ ...each, projects: each.projects.map(scaled) }))
      }
      onClose={onClose}
    >
      <p>
        Costs are scaled in every period. Scores are scaled in value, counted from each criterion’s
        worst end, so half the cost gives half the value. Where that does not hold, edit them
        afterwards.
      </p>
      <table className={styles.versions}>
        <thead>
          <tr>
            <td>{projects.length > 1 && `For ${labelOf(first)}`}</td>
            {versions.map((option) => (
              <th key={option.id} scope="col">
                {labelOf(option)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {columns.slice(0, MOST_PREVIEWED).map((column) => (
            <tr key={column.key}>
              <th scope="row">{column.title}</th>
              {versions.map((option) => (
                <td key={option.id}>{shownText(column, optionRow(first, option))}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {columns.length > MOST_PREVIEWED && (
        <Hint>
          And {formatCount(columns.length - MOST_PREVIEWED, "more column")} in the same way.
        </Hint>
      )}
      {redone.length > 0 && (
        <Notice tone="warning">
          This rewrites the scaled versions of {formatList(redone.map(labelOf), 3)}, and any edits
          to their costs and scores.
        </Notice>
      )}
    </FormDialog>
  );
}
