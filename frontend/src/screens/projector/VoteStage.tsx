import clsx from "clsx";
import type { Bands } from "@/api/types";
import { stakeInWords } from "@/features/phases/answer";
import { Case } from "@/features/rounds/Case";
import { LiveCount } from "@/features/rounds/LiveCount";
import { type Source, useRound } from "@/features/rounds/queries";
import { type Room, turnoutOf } from "@/features/rounds/room";
import { Tally } from "@/features/rounds/Tally";
import { moneyInWords, outcomeInWords, useMotion } from "@/features/rounds/votes";
import { roundInBrief } from "@/features/rounds/wording";
import { progressInWords } from "@/model/agenda";
import { bandsOf } from "@/model/bands";
import { LoadingOrError } from "@/ui/states";
import styles from "./stage.module.css";

/** Beyond so many characters, a name is set smaller. */
const LONG_NAME = 60;
/** So many options fit at full size. */
const ROOMY = 2;

interface VoteStageProps {
  room: Room;
  bands: Bands;
  source: Source;
}

/** One project before the room: its case, then the tally, then what was decided. */
export function VoteStage({ room, bands, source }: VoteStageProps) {
  const { round } = source;
  const project = useRound(source).data?.question.projects[0];
  const { data: motion, error, refetch } = useMotion(source, bands.current);
  const phase = bands.bands.find(({ number }) => number === bands.current);
  // Nobody scrolls a projector, so many options get smaller type.
  const fontSize = `${Math.min(1, (ROOMY / (project?.options?.length ?? 1)) ** 0.55)}em`;
  const name = project?.name ?? round.title;
  const outcome = motion?.outcome;
  return (
    <section className={styles.vote} aria-label="Vote" style={{ fontSize }}>
      <div className={clsx(styles.heading, name.length > LONG_NAME && styles.long)}>
        <div className={styles.overline}>
          <p>
            Round {round.id} · {roundInBrief(round)}
            {name !== round.title && ` · ${round.title}`}
          </p>
          <AgendaProgress bands={bands} project={round.project} />
        </div>
        <h2>
          {name} {project?.cost && <span>{project.cost}</span>}
        </h2>
        {project?.description && <p className={styles.clamped}>{project.description}</p>}
      </div>
      <div className={styles.arguments}>
        {motion ? <Case motion={motion} /> : <LoadingOrError {...{ error, refetch }} />}
      </div>
      <div className={styles.result}>
        {round.state === "revealed" ? (
          <Tally source={source} />
        ) : (
          <LiveCount round={round} turnout={turnoutOf(room, round.id)} />
        )}
        <div role="status" aria-label="Outcome">
          {outcome && <h3>Decided: {outcomeInWords(outcome)}</h3>}
          {outcome && <p className={styles.clamped}>{outcome.reason}</p>}
          {round.state === "open" && <h3>Vote on your phone</h3>}
          {motion && <p>{moneyInWords(motion)}</p>}
          {phase && <p>{stakeInWords(phase)}</p>}
        </div>
      </div>
    </section>
  );
}

/** The place of the vote's project on the agenda, and how far the room has come. */
function AgendaProgress({ bands, project }: { bands: Bands; project?: string | null }) {
  const { agenda = [], projects, current } = bands;
  if (agenda.length === 0) return null;
  const [band] = bandsOf({
    projects,
    bands: bands.bands.filter(({ number }) => number === current),
  });
  const number = agenda.findIndex((item) => item.project === project) + 1;
  return (
    <p className={styles.progress}>
      <b>{number > 0 ? `Agenda item ${number}` : "Not on the agenda"}</b> ·{" "}
      {progressInWords(agenda, band?.result?.projects ?? [])}
    </p>
  );
}
