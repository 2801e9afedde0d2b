import clsx from "clsx";
import type { Bands } from "@/api/types";
import { answerOf } from "@/features/phases/answer";
import { Case } from "@/features/rounds/Case";
import { Disagreement } from "@/features/rounds/Disagreement";
import { LiveCount } from "@/features/rounds/LiveCount";
import { type Source, useRound } from "@/features/rounds/queries";
import { type Room, turnoutOf } from "@/features/rounds/room";
import { moneyInWords, outcomeInWords, useMotion } from "@/features/rounds/votes";
import { roundInBrief } from "@/features/rounds/wording";
import { LoadingOrError } from "@/ui/states";
import styles from "./stage.module.css";

/** Beyond so many characters, a name is set smaller. */
const LONG_NAME = 60;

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
  const outline = bands.bands.find(({ number }) => number === bands.current)?.outline;
  const name = project?.name ?? round.title;
  const outcome = motion?.outcome;
  return (
    <section className={styles.vote} aria-label="Vote">
      <div className={clsx(styles.heading, name.length > LONG_NAME && styles.long)}>
        <p>
          Round {round.id} · {roundInBrief(round)}
          {name !== round.title && ` · ${round.title}`}
        </p>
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
          <Disagreement source={source} most={0} />
        ) : (
          <LiveCount round={round} turnout={turnoutOf(room, round.id)} />
        )}
        <div role="status" aria-label="Outcome">
          {outcome && <h3>Decided: {outcomeInWords(outcome)}</h3>}
          {outcome && <p className={styles.clamped}>{outcome.reason}</p>}
          {round.state === "open" && <h3>Vote on your phone</h3>}
          {motion && <p>{moneyInWords(motion)}</p>}
          {outline && <p>{answerOf(outline).headline}</p>}
        </div>
      </div>
    </section>
  );
}
