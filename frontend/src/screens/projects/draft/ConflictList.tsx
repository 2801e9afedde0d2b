import type { Rule, Score } from "@/api/types";
import { labeller } from "@/model/labels";
import { formatNumber } from "@/ui/format";
import { ruleTitle } from "../rules/rules";
import { scoreText } from "../sheet/parsing";
import { isRecord, type Sheet } from "../sheet/sheet";
import type { Merge, MergeConflict } from "./merge";
import { useDraft } from "./useDraft";

const MOST_LISTED = 6;
const CHANGED = "changed";

/** What both sides changed, with each side's value. `them` names the other side. */
export function ConflictList({ merged, them }: { merged: Merge; them: string }) {
  const { clashes, myWay, theirWay } = merged;
  const draft = useDraft();
  function worded({ path, mine, theirs }: MergeConflict): [place: string, sides: string] {
    const [my, their] = [valueText(mine), valueText(theirs)];
    const sides = `${them} ${their}, yours ${my === CHANGED && their === CHANGED ? "changed in another way" : my}`;
    if (path[0] !== "rules" || path.length === 1) return [placeOf(path, [myWay, theirWay]), sides];
    const title = `“${ruleTitle((theirs ?? mine) as Rule, draft)}”`;
    return mine && theirs
      ? ["A rule", `${them} ${title}, yours another version of it`]
      : [`The rule ${title}`, sides];
  }
  return (
    <ul>
      {clashes.slice(0, MOST_LISTED).map((clash) => {
        const [place, sides] = worded(clash);
        return (
          <li key={clash.path.join("\n")}>
            <b>{place}:</b> {sides}
          </li>
        );
      })}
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
  if ([value].flat().some(isRecord)) return CHANGED;
  return `“${scoreText(value as Score, (number) => formatNumber(number, 8))}”`;
}
