import { useProgress } from "@/api/live";
import { useCancelPhase, useRetryPhase, useStopPhase } from "@/api/phaseActions";
import type { PhaseSummary } from "@/api/types";
import { hasSplit, isSearching } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { capitalise, formatPercent } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Progress } from "@/ui/states";
import { reportFailure } from "@/ui/Toasts";
import { FailureNotice } from "./FailureNotice";
import { MakeCurrent } from "./MakeCurrent";
import styles from "./phases.module.css";
import { SearchLonger } from "./SearchLonger";
import { useWithdraw } from "./withdrawals";

interface PhaseStateProps {
  phase: PhaseSummary;
  /** One line, with no way out: for under a band. */
  brief?: boolean;
}

/** Why a phase has no final result: it is searching, ended too early, was cancelled, or failed. */
export function PhaseState({ phase, brief }: PhaseStateProps) {
  const session = useOpenSession();
  const retry = useRetryPhase(session.id);
  const withdraw = useWithdraw(phase);
  if (isSearching(phase)) return <Searching phase={phase} />;
  if (phase.state === "done") {
    return brief ? (
      <Hint>The search ended while it was too early to say.</Hint>
    ) : (
      <SearchLonger phase={phase} />
    );
  }

  const again = !session.signed_off && !phase.failure?.culprits.length && (
    <Button
      small
      busy={retry.isPending}
      onClick={() => retry.mutate(phase.number, { onError: reportFailure })}
    >
      {phase.outline && !phase.failure ? "Search longer" : "Search again"}
    </Button>
  );
  const left = hasSplit(phase) ? ". Its last estimate stays" : " while it was too early to say";
  const stopped = `The search was cancelled${phase.outline ? left : ""}.`;
  if (brief) return <Hint>{phase.failure?.headline ?? phase.failure?.detail ?? stopped}</Hint>;

  const parent = session.phases.find(({ number }) => number === phase.parent);
  const back = parent && phase.number === session.current && <MakeCurrent phase={parent} small />;
  const actions = (again || back) && (
    <>
      {!phase.failure && <UseEstimate phase={phase}>Use this estimate</UseEstimate>}
      {again}
      {back}
    </>
  );
  if (!phase.failure)
    return (
      <Notice tone="warning" actions={actions}>
        {stopped}
      </Notice>
    );
  return <FailureNotice error={phase.failure} {...{ phase, actions }} onWithdraw={withdraw} />;
}

function Searching({ phase }: { phase: PhaseSummary }) {
  const session = useOpenSession();
  const cancel = useCancelPhase(session.id);
  const { stage = "Waiting to start", fraction = 0 } = useProgress(session.id, phase) ?? {};
  return (
    <div className={styles.searching}>
      <Progress label={`Search of phase ${phase.number}`} fraction={fraction} />
      <Hint>
        {capitalise(stage)} · {formatPercent(Math.floor(fraction * 100) / 100)}
      </Hint>
      <Row>
        <UseEstimate phase={phase}>Stop and use this estimate</UseEstimate>
        <Button
          small
          busy={cancel.isPending}
          onClick={() => cancel.mutate(phase.number, { onError: reportFailure })}
        >
          Cancel
        </Button>
      </Row>
    </div>
  );
}

/** Makes the estimate on show the phase's result, which advice and Decision then accept. */
function UseEstimate({ phase, children }: { phase: PhaseSummary; children: string }) {
  const stop = useStopPhase(useOpenSession().id);
  if (!hasSplit(phase)) return null;
  return (
    <Button
      small
      busy={stop.isPending}
      onClick={() => stop.mutate(phase.number, { onError: reportFailure })}
    >
      {children}
    </Button>
  );
}
