import type { Schemas } from "@/api/types";
import { currentPhase, lineTo } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Notice } from "@/ui/Notice";
import { PoolingCard } from "./PoolingCard";

/** For a round with no answers: a warning if the current phase still rests on ones that it had. */
export function Withdrawn({ round }: { round: Schemas["RoundSummary"] }) {
  const session = useOpenSession();
  const current = currentPhase(session);
  const records = lineTo(session.phases, session.current).flatMap(({ number, poolings }) =>
    poolings.filter((each) => each.round === round.id).map(({ answers }) => ({ number, answers })),
  );
  const last = records.at(-1);
  if (!current || !last?.answers) return null;
  const scored = round.kind === "scores";
  return (
    <>
      <Notice tone="warning" title={`Phase ${last.number} pooled answers that have been withdrawn`}>
        {scored
          ? "To put the earlier scores back, reveal the round and apply it again."
          : "Their weights hold until you withdraw them in the Workshop, or apply another round."}
      </Notice>
      {scored && round.state === "revealed" && <PoolingCard {...{ round, current }} />}
    </>
  );
}
