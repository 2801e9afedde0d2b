import type { Rule, Score } from "@/api/types";
import { labeller } from "@/model/labels";
import { formatNumber } from "@/ui/format";
import { ruleTitle } from "../rules/rules";
import { scoreText } from "../sheet/parsing";
import { isRecord, type Sheet } from "../sheet/sheet";
import type { Merge, MergeConflict } from "./merge";
import { useDraft } from "./useDraft";

const MOST_LISTED = 6;

/** What both sides changed, with each side's value. `them` names the other side. */
export function ConflictList({ merged, them }: { merged: Merge; them: string }) {
  const { clashes, myWay, theirWay } = merged;
  const draft = useDraft();
  const nameOf = ({ path, mine, theirs }: MergeConflict) =>
    path[0] === "rules" && path.length > 1
      ? `The rule “${ruleTitle((theirs ?? mine) as Rule, draft)}”`
      : placeOf(path, [myWay, theirWay]);
  return (
    <ul>
      {clashes.slice(0, MOST_LISTED).map(({ path, mine, theirs }) => (
        <li key={path.join("\n")}>
          <b>{nameOf({ path, mine, theirs })}:</b> {them} {valueText(theirs)}, yours{" "}
          {valueText(mine)}
        </li>
      ))}
      {clashes.length > MOST_LISTED && (
        <li>and {formatNumber(clashes.length - MOST_LISTED)} more</li>
      )}
    </ul>
  );
}

function placeOf([section = "", id = "", field, key]: string[], sheets: Sheet[]): string {
  const named = (list: "criteria" | "resources" | "projects") =>
    labeller(sheets.flatMap<{ id: string }>((sheet) => sheet[list]));
  if (section !== "projects" && section !== "criteria" && section !== "resources") {
    return `The ${section}`;
  }
  const column = key && named(field === "costs" ? "resources" : "criteria")(key);
  return [named(section)(id), column ?? field].filter(Boolean).join(", ");
}

function valueText(value: unknown): string {
  if (value === undefined || value === null) return "removed";
  if ([value].flat().some(isRecord)) return "changed";
  return `“${scoreText(value as Score, (number) => formatNumber(number, 8))}”`;
}
