import { Check, Lock } from "lucide-react";
import type { Bands as Room } from "@/api/types";
import type { BandResult, Standing } from "@/model/bands";
import { labeller } from "@/model/labels";
import { formatCoreIndex, formatCount, formatNumber } from "@/ui/format";
import { VisuallyHidden } from "@/ui/layout";
import { IndexBar } from "@/ui/StatusBadge";
import styles from "./projector.module.css";

const ROWS = 11;

/** The projects still to discuss, and once a decision is under way, the ones that it funds. */
export function ProjectList({ room, result }: { room: Room; result: BandResult }) {
  const nameOf = labeller(room.projects);
  const chosen = room.chosen && new Set(room.chosen);
  const listed = result.projects.filter(({ id, status }) =>
    chosen ? chosen.has(id) : status === "borderline",
  );
  const shown = fitList(listed, ROWS);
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
      {!chosen && listed.length === 0 && (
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
