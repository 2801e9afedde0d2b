import type { Schemas } from "@/api/types";
import { Disagreement } from "@/features/rounds/Disagreement";
import { LiveCount } from "@/features/rounds/LiveCount";
import { QrCode } from "@/features/rounds/QrCode";
import { type Source, useConsensus } from "@/features/rounds/queries";
import { type Room, turnoutOf, typedAddress } from "@/features/rounds/room";
import { consensusInWords, pooledInWords, roundInBrief } from "@/features/rounds/wording";
import { formatCount, formatNumber } from "@/ui/format";
import { Progress } from "@/ui/states";
import styles from "./stage.module.css";

const DISPUTES_SHOWN = 8;
const NAMES_SHOWN = 7;

/** A round as the room sees it: the way in and the count, and after the reveal what it found. */
export function RoundStage({ room, source }: { room: Room; source: Source }) {
  const { round } = source;
  const heading = (
    <div className={styles.heading}>
      <p>
        Round {round.id} · {roundInBrief(round)}
      </p>
      <h2>{round.title}</h2>
    </div>
  );
  if (round.state === "revealed") {
    return (
      <section className={styles.revealed}>
        {heading}
        <Disagreement source={source} most={DISPUTES_SHOWN} />
        <ConsensusList source={source} />
      </section>
    );
  }
  const open = round.state === "open";
  return (
    <section className={styles.asking}>
      <div className={styles.question}>
        {heading}
        <LiveCount round={round} turnout={turnoutOf(room, round.id)} />
        <p>{open ? "Answer on your phone." : "The answers are hidden until the reveal."}</p>
      </div>
      {open && !room.locked && <JoinInstructions room={room} />}
    </section>
  );
}

export function JoinStage({ room }: { room: Room }) {
  return (
    <section className={styles.asking}>
      <div className={styles.question}>
        <div className={styles.heading}>
          <h2>{room.locked ? "The room is locked" : "Join with your phone"}</h2>
        </div>
        <p role="status">{formatCount(room.participants, "person has", "people have")} joined.</p>
      </div>
      {!room.locked && <JoinInstructions room={room} />}
    </section>
  );
}

/** Small, for latecomers. */
export function JoinCorner({ room }: { room: Room }) {
  return (
    <p className={styles.corner}>
      {formatNumber(room.participants)} joined
      {!room.locked && (
        <>
          {room.reachable && ` · ${typedAddress(room.join_url)}`} · code <b>{room.join_code}</b>
        </>
      )}
    </p>
  );
}

function JoinInstructions({ room }: { room: Room }) {
  return (
    <div className={styles.joinInstructions}>
      <QrCode url={room.join_url} />
      <p>{typedAddress(room.join_url)}</p>
      <b>{room.join_code}</b>
    </div>
  );
}

function ConsensusList({ source }: { source: Source }) {
  const { data } = useConsensus(source);
  if (!data || data.views === 0) return null;
  return (
    <aside className={styles.consensus} aria-label="Consensus">
      {data.state === "computing" && (
        <>
          <h3>Working out what each view would fund…</h3>
          <Progress label="Views worked out" fraction={data.computed / data.views} />
        </>
      )}
      {data.state === "failed" && <p>What each view would fund could not be worked out.</p>}
      {data.state === "done" && <Agreed consensus={data} />}
    </aside>
  );
}

function Agreed({ consensus }: { consensus: Schemas["Consensus"] }) {
  const { core_in_every_view: core, names, unproven } = consensus;
  const shown = core.length > NAMES_SHOWN + 1 ? core.slice(0, NAMES_SHOWN) : core;
  return (
    <>
      <h3>{consensusInWords(consensus)}</h3>
      <ul>
        {shown.map((id) => (
          <li key={id}>
            <span>{names[id]}</span>
            {unproven.includes(id) && " (estimate)"}
            {consensus.chosen?.includes(id) && " (by choice)"}
          </li>
        ))}
        {shown.length < core.length && <li>and {core.length - shown.length} more</li>}
      </ul>
      <p>{pooledInWords(consensus)}</p>
    </>
  );
}
