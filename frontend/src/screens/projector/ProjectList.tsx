import { Check, Lock } from "lucide-react";
import type { Bands as Room } from "@/api/types";
import { BarNumber } from "@/charts/BarNumbers";
import { inAgendaOrder, progressInWords } from "@/model/agenda";
import { type BandResult, hasOpenLevel, openLevelsHeading } from "@/model/bands";
import { projectorList } from "@/model/contested";
import { labeller } from "@/model/labels";
import { formatCoreIndex, formatCount, formatNumber, formatRounded, type Unit } from "@/ui/format";
import styles from "./projector.module.css";
import { useFittedRows } from "./useFittedRows";

const MOST_ROWS = 13;

interface ProjectListProps {
  room: Room;
  result: BandResult;
  /** In the first budget, which has this unit. */
  costs: Map<string, number>;
  unit: Unit;
}

/** The projects still to discuss, and once a decision is under way, the ones that it funds. */
export function ProjectList({ room, result, costs, unit }: ProjectListProps) {
  const nameOf = labeller(room.projects);
  const chosen = room.chosen && new Set(room.chosen);
  const { agenda = [] } = room;
  const agendaIds = agenda.map(({ project }) => project);
  const followsAgenda = !chosen && agenda.length > 0;
  const listed = projectorList(result, costs, room);
  const levels = chosen ? [] : inAgendaOrder(result.projects.filter(hasOpenLevel), agendaIds);
  const ids = [...listed, ...levels].map(({ id }) => id);
  const [attach, rows] = useFittedRows(Math.min(ids.length, MOST_ROWS), ids.join());
  const [listRows, levelRows] = shareRows(rows, listed.length, levels.length);
  const plan = new Map(Object.entries(room.chosen_plan ?? {}));
  const entryOf = (id: string) => {
    const { option, start } = plan.get(id) ?? {};
    const names = room.projects.find((each) => each.id === id)?.options;
    return [start, option && (names?.[option] ?? option)].filter(Boolean).join(", ");
  };
  const costOf = (id: string) => {
    const dearest = room.projects.find((each) => each.id === id)?.options ? "up to " : "";
    return costs.has(id) ? `${dearest}${formatRounded(costs.get(id) ?? 0, unit)} · ` : "";
  };
  const stage = room.signed_off ? "Signed off" : "Proposed";
  const title = chosen ? `${stage}: ${formatCount(chosen.size, "project")}` : "Still to discuss";
  return (
    <section ref={attach} className={styles.list} aria-label="Projects">
      <div>
        <h2>
          {room.signed_off && <Lock />} {title}{" "}
          {!result.exact && !chosen && <small>estimate</small>}
        </h2>
        {followsAgenda && (
          <p className={styles.progress}>Agenda: {progressInWords(agenda, result.projects)}</p>
        )}
        <ul>
          {listed.slice(0, listRows).map(({ id, number, core_index: index }) => (
            <li key={id}>
              <span className={styles.place}>
                {number ? <BarNumber number={number} /> : chosen && <Check />}
              </span>
              <span className={styles.name}>
                {nameOf(id)}
                {!chosen && (
                  <small>
                    {" "}
                    {costOf(id)}in {formatCoreIndex(index)} of portfolios
                  </small>
                )}
              </span>
              {plan.has(id) && <span className={styles.level}>{entryOf(id)}</span>}
            </li>
          ))}
        </ul>
        {listRows < listed.length && (
          <p>
            and {formatNumber(listed.length - listRows)} more
            {!followsAgenda && ", with less at stake"}
          </p>
        )}
        {levels.length > 0 && (
          <>
            <h3>{openLevelsHeading(levels)}</h3>
            <ul>
              {levels.slice(0, levelRows).map(({ id }) => (
                <li key={id}>{nameOf(id)}</li>
              ))}
            </ul>
          </>
        )}
        {levelRows < levels.length && (
          <p>and {formatCount(levels.length - levelRows, "more open level")}</p>
        )}
        {!chosen && ids.length === 0 && (
          <p>{result.exact ? "Nothing: every project is settled." : "Nothing so far."}</p>
        )}
      </div>
    </section>
  );
}

/** Open levels get a quarter of the rows, and any that the other projects leave. */
export function shareRows(rows: number, projects: number, levels: number): [number, number] {
  const levelRows = Math.min(levels, Math.max(Math.ceil(rows / 4), rows - projects));
  return [Math.min(projects, rows - levelRows), levelRows];
}
