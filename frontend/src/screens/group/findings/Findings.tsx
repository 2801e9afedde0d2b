import type { Schemas } from "@/api/types";
import { Disagreement } from "@/features/rounds/Disagreement";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { Help } from "@/ui/Help";
import { AnswersCard } from "./AnswersCard";
import { ConsensusCard } from "./ConsensusCard";
import { PoolingCard } from "./PoolingCard";
import { ViewsCard } from "./ViewsCard";

/** What a revealed round shows, in the order that a room takes it in. */
export function Findings({ round }: { round: Schemas["RoundSummary"] }) {
  const session = useOpenSession();
  const source = { session: session.id, round };
  const current = currentPhase(session);
  const help = (
    <Help topic="Where people differ">
      {round.kind === "weights" ? (
        <p>A ranking that leaves several places open counts evenly toward each of them.</p>
      ) : (
        <p>
          Only projects still to discuss are listed, the most disputed first. Talking these through
          settles most.
        </p>
      )}
    </Help>
  );
  return (
    <>
      <Card title="Where people differ" actions={help}>
        <Disagreement source={source} most={8} />
      </Card>
      {current && <PoolingCard {...{ round, current }} />}
      {round.kind === "weights" && <ViewsCard source={source} />}
      <ConsensusCard source={source} />
      <AnswersCard source={source} />
    </>
  );
}
