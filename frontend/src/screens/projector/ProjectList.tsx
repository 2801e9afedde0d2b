import { Check, Lock } from "lucide-react";
import type { Bands as Room } from "@/api/types";
import { type BandResult, hasOpenLevel, type Standing } from "@/model/bands";
import { labeller } from "@/model/labels";
import { formatCoreIndex, formatCount, formatNumber } from "@/ui/format";
import { VisuallyHidden } from "@/ui/layout";
import { IndexBar } from "@/ui/StatusBadge";
import { statusWord } from "@/ui/status";
import styles from "./projector.module.css";

const ROWS = 11;
/** Open levels get at least so many of the rows under their heading, and any that are spare. */
const LEVEL_ROWS = 3;

/** The projects still to discuss, and once a decision is under way, the ones that it funds. */
export function ProjectList({ room, result }: { room: Room; result: BandResult }) {
  const nameOf = labeller(room.projects);
  const chosen = room.chosen && new Set(room.chosen);
  const listed = result.projects.filter(({ id, status }) =>
    chosen ? chosen.has(id) : status === "borderline",
  );
  const levels = chosen ? [] : result.projects.filter(hasOpenLevel);
  const levelRows = Math.min(levels.length, Math.max(LEVEL_ROWS, ROWS - 1 - listed.length));
  const shown = fitList(listed, levelRows > 0 ? ROWS - 1 - levelRows : ROWS);
  const shownLevels = levels.length > levelRows ? levels.slice(0, levelRows - 1) : levels;
  const plan = new Map(Object.entries(room.chosen_plan ?? {}));
  const entryOf = (id: string) => {
    const { option, start } = plan.get(id) ?? {};
    const names = room.projects.find((each) => each.id === id)?.options;
    return [start, option && (names?.[option] ?? option)].filter(Boolean).join(", ");
  };
  const stage = room.signed_off ? "Signed off" : "Proposed";
  const title = chosen ? `${stage}: ${formatCount(chosen.size, "project")}` : "Still to discuss";
  return (
    <section className={styles.list} aria-label="Projects">
      <h2>
        {room.signed_off && <Lock />} {title} {!result.exact && !chosen && <small>estimate</small>}
      </h2>
      <ul>
        {shown.map(({ id, core_index: index }) => (
          <li key={id}>
            {chosen && <Check />}
            <span className={styles.name}>{nameOf(id)}</span>
            {plan.has(id) && <span className={styles.level}>{entryOf(id)}</span>}
            {!chosen && (
              <span className={styles.index}>
                <IndexBar index={index} /> <VisuallyHidden>core index </VisuallyHidden>
                {formatCoreIndex(index)}
              </span>
            )}
          </li>
        ))}
      </ul>
      {shown.length < listed.length && (
        <p>and {formatNumber(listed.length - shown.length)} more, less contested</p>
      )}
      {levels.length > 0 && (
        <>
          <h3>
            {statusWord(
              "core",
              levels.every(({ proven }) => proven),
            )}
            ; level still open
          </h3>
          <ul>
            {shownLevels.map(({ id }) => (
              <li key={id}>
                <span className={styles.name}>{nameOf(id)}</span>
              </li>
            ))}
          </ul>
        </>
      )}
      {shownLevels.length < levels.length && (
        <p>and {formatCount(levels.length - shownLevels.length, "more open level")}</p>
      )}
      {!chosen && listed.length + levels.length === 0 && (
        <p>{result.exact ? "Nothing: every project is settled." : "Nothing so far."}</p>
      )}
    </section>
  );
}

/**
 * By falling core index. When they do not all fit in `rows`, the most contested ones are kept,
 * with a row to spare for saying how many are left out.
 */
export function fitList(standings: Standing[], rows: number): Standing[] {
  const sureness = ({ core_index: index }: Standing) => Math.abs(index - 0.5);
  const kept =
    standings.length <= rows
      ? standings
      : standings.toSorted((one, other) => sureness(one) - sureness(other)).slice(0, rows - 1);
  return kept.toSorted((one, other) => other.core_index - one.core_index);
}
