import type { Schemas } from "@/api/types";
import { Case } from "@/features/rounds/Case";
import { useDisagreement, useRound } from "@/features/rounds/queries";
import { Tally } from "@/features/rounds/Tally";
import { moneyInWords, useMotion } from "@/features/rounds/votes";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { Hint } from "@/ui/layout";
import { LoadingOrError } from "@/ui/states";
import { AnswersCard } from "../findings/AnswersCard";
import styles from "../group.module.css";
import { OutcomeForm } from "./OutcomeForm";
import { Recorded } from "./Recorded";

interface VoteCardsProps {
  round: Schemas["RoundSummary"];
  rounds: Schemas["RoundSummary"][];
  onOpened: (round: number) => void;
}

/** What the projector shows of a vote, and after the reveal the way to record its outcome. */
export function VoteCards({ round, rounds, onOpened }: VoteCardsProps) {
  const { id: session, current } = useOpenSession();
  const source = { session, round };
  const project = useRound(source).data?.question.projects[0];
  const { data: motion, error, refetch } = useMotion(source, current);
  const revealed = round.state === "revealed";
  return (
    <>
      {revealed && <OutcomeCard {...{ round, rounds, onOpened }} />}
      <Card
        title="The case"
        note={project?.cost}
        actions={motion && <Hint>{moneyInWords(motion)}</Hint>}
      >
        {project?.description && <p>{project.description}</p>}
        {motion ? <Case motion={motion} /> : <LoadingOrError {...{ error, refetch }} />}
      </Card>
      {revealed && !round.anonymous && <AnswersCard source={source} />}
    </>
  );
}

function OutcomeCard({ round, rounds, onOpened }: VoteCardsProps) {
  const { id: session, current, signed_off: signedOff } = useOpenSession();
  const source = { session, round };
  const { data: motion, isPlaceholderData: outdated } = useMotion(source, current);
  const tally = useDisagreement(source).data?.tally;
  return (
    <Card title="Outcome">
      <div className={styles.outcome}>
        <Tally source={source} />
        {motion?.outcome && <Recorded outcome={motion.outcome} {...{ round, rounds, onOpened }} />}
        {tally && motion && !motion.outcome && !signedOff && (
          <OutcomeForm round={round.id} {...{ motion, tally, outdated }} />
        )}
      </div>
    </Card>
  );
}
