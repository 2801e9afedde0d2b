import { usePhase } from "@/api/queries";
import type { PhaseSummary, SolvedPhase } from "@/api/types";
import { RULE_NAMES } from "@/model/decisionRules";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import { carryOver, type Plan, restart } from "./plan";

interface OutdatedNoticeProps {
  plan: Plan;
  phase: SolvedPhase;
  current: PhaseSummary;
  onUpdate: (plan: Plan) => void;
}

/** The room has moved on, and the decision never follows it unasked. */
export function OutdatedNotice({ plan, phase, current, onUpdate }: OutdatedNoticeProps) {
  const { data, error } = usePhase(useOpenSession().id, current);
  const result = data?.number === current.number && data.state === "done" && data.result;
  const next = result && { number: current.number, result };
  const actions = next && (
    <>
      <Button small onClick={() => onUpdate(restart(plan, phase, next))}>
        Bring it up to date
      </Button>
      <Button small onClick={() => onUpdate(carryOver(plan, next))}>
        Keep the same projects
      </Button>
    </>
  );
  return (
    <Notice
      tone="warning"
      title={`This decision rests on phase ${phase.number}, but the room is at phase ${current.number}`}
      actions={actions}
    >
      {current.state === "done"
        ? `Bringing it up to date takes the new ${RULE_NAMES[plan.rule]} portfolio and keeps your overrides. If you keep the same projects, each difference from that portfolio needs a reason.`
        : `It can be brought up to date once phase ${current.number} has its final result.`}{" "}
      {error?.message}
    </Notice>
  );
}
