import type { Rule, Score } from "@/api/types";
import { labeller } from "@/model/labels";
import { formatList, formatNumber } from "@/ui/format";
import { ruleTitle } from "../rules/rules";
import { costText, scoreText } from "../sheet/parsing";
import { isCost, isRecord, type Sheet } from "../sheet/sheet";
import type { Merge, MergeConflict } from "./merge";
import { useDraft } from "./useDraft";

const MOST_LISTED = 6;
const CHANGED = "changed";
const SECTIONS = ["criteria", "objectives", "resources", "projects"] as const;

type Section = (typeof SECTIONS)[number];
type Named = { id: string; options?: Named[]; pots?: Named[] };

/** What both sides changed, with each side's value. `them` names the other side. */
export function ConflictList({ merged, them }: { merged: Merge; them: string }) {
  const { clashes, myWay, theirWay } = merged;
  const draft = useDraft();
  function worded({ path, mine, theirs }: MergeConflict): [place: string, sides: string] {
    const [my, their] = [mine, theirs].map((value) => valueText(value, path, [myWay, theirWay]));
    const yours = my === CHANGED && their === CHANGED ? "changed in another way" : my;
    const sides = `${them} ${their}, yours ${yours}`;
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

function placeOf([section = "", id = "", ...inside]: string[], sheets: Sheet[]): string {
  const partsIn = (list: Section) => sheets.flatMap<Named>((sheet) => sheet[list] ?? []);
  if (section === "delay_loss") return "The loss for delay";
  if (!id || !SECTIONS.includes(section as Section)) return `The ${section}`;
  const owners = partsIn(section as Section).filter((each) => each.id === id);
  let name = labeller(owners)(id);
  let [field, key] = inside;
  if (key && (field === "options" || field === "pots")) {
    const list = field;
    name += ` (${labeller(owners.flatMap((each) => each[list] ?? []))(key)})`;
    [field, key] = inside.slice(2);
  }
  const column = key && labeller(partsIn(field === "costs" ? "resources" : "criteria"))(key);
  return [name, column ?? field].filter(Boolean).join(", ");
}

function valueText(value: unknown, path: string[], sheets: Sheet[]): string {
  if (value === undefined || value === null) return "removed";
  const spell = (number: number) => formatNumber(number, 8);
  if (isCost(value)) return `“${costText(value, spell)}”`;
  if ([value].flat().some(isRecord)) return CHANGED;
  if (!Array.isArray(value) || path.at(-2) === "scores")
    return `“${scoreText(value as Score, spell)}”`;
  const named = sheets.flatMap<Named>((sheet) =>
    path.at(-1) === "projects" ? sheet.projects : [...sheet.criteria, ...(sheet.objectives ?? [])],
  );
  return value.length > 0 ? `“${formatList(value.map(labeller(named)), MOST_LISTED)}”` : "none";
}
