import { useState } from "react";
import type { Bands as Room } from "@/api/types";
import { lineTo } from "@/model/phases";
import { Button } from "@/ui/Button";
import { formatNumber } from "@/ui/format";
import { Select } from "@/ui/inputs";
import { EmptyState, LoadingOrError } from "@/ui/states";
import { GroupsTable, rangeNote } from "./GroupsTable";
import styles from "./groups.module.css";
import { useGrouping } from "./queries";

/** As many as the back of a room can read. */
const ROWS = 10;

interface GroupsStageProps {
  sessionId: string;
  token?: string;
  room: Room;
}

/** Who gets what in the room's latest result, for the projector. */
export function GroupsStage(props: GroupsStageProps) {
  const { bands, current, tags } = props.room;
  const answered = lineTo(bands, current).findLast(({ outline }) => outline);
  if (!answered || tags.length === 0) return <EmptyState title="No groups to show" />;
  return <Stage {...props} number={answered.number} />;
}

function Stage({ sessionId, token, room, number }: GroupsStageProps & { number: number }) {
  const [asked, setTag] = useState("");
  const [pageTurns, setPageTurns] = useState(0);
  const tag = room.tags.find((each) => each === asked);
  const chosen = room.chosen?.map((id) => [id, {}]);
  const plan = chosen && { ...Object.fromEntries(chosen), ...room.chosen_plan };
  const { data: grouping, error, refetch } = useGrouping(sessionId, number, { tag, plan }, token);
  if (error || !grouping) return <LoadingOrError {...{ error, refetch }} />;
  const { groups } = grouping;
  const pages = Math.ceil(groups.length / ROWS);
  const first = (pageTurns % pages) * ROWS;
  const rows = groups.slice(first, first + ROWS);
  return (
    <section className={styles.stage} aria-label="Who gets what">
      <header>
        <h2>
          Who gets what{grouping.exact ? "" : " (estimate)"}
          {number !== room.current && `, as of phase ${number}`}
        </h2>
        {pages > 1 && (
          <Button onClick={() => setPageTurns(pageTurns + 1)}>
            {first + 1}–{first + rows.length} of {formatNumber(groups.length)} · Next
          </Button>
        )}
        {room.tags.length > 1 && (
          <Select
            label="Group by"
            value={tag ?? grouping.tag}
            options={room.tags.map((value) => ({ value, label: `By ${value}` }))}
            onChange={setTag}
          />
        )}
      </header>
      <GroupsTable {...{ grouping, rows }} decided={Boolean(plan)} />
      <p>{rangeNote(grouping)}</p>
    </section>
  );
}
