import { useQuery } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, unwrap } from "@/api/client";
import { useSetCurrent, useStartPhase } from "@/api/phaseActions";
import { sessionKey } from "@/api/queryClient";
import type { PhaseSummary, Schemas, Session } from "@/api/types";
import { useWrite } from "@/api/useWrite";
import { lineTo } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { workshopPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { FormDialog } from "@/ui/FormDialog";
import { reportFailure } from "@/ui/Toasts";
import { useSearchSetting } from "@/ui/useSearchSetting";
import styles from "./phases.module.css";

type Adoption = Schemas["Adoption"];

function readAdoption(session: string, number: number): Promise<Adoption> {
  const request = { params: { path: { session, number } } };
  return unwrap(api.GET("/api/v1/sessions/{session}/phases/{number}/adoption", request));
}

/** A what-if that the room has already gone through is returned to, like any other phase. */
function isAdoptable({ phases, current }: Session, phase: PhaseSummary): boolean {
  return phase.what_if && !lineTo(phases, current).some(({ number }) => number === phase.number);
}

/** Adds an adoption's changes as a phase. With none, it moves the room to the phase itself. */
function useMove() {
  const session = useOpenSession();
  const [setCurrent, start] = [useSetCurrent(session), useStartPhase(session)];
  const navigate = useNavigate();
  async function move(number: number, adoption?: Adoption) {
    const { parent, changes = [], label } = adoption ?? {};
    if (changes.length > 0) await start.mutateAsync({ parent, changes, label });
    else await setCurrent.mutateAsync(number);
    navigate(workshopPath(session.id));
  }
  return move;
}

/** Returns the room to a phase, or adopts a what-if. Where that would lose something, it asks. */
export function useMakeCurrent(phase: PhaseSummary) {
  const session = useOpenSession();
  const move = useMove();
  const navigate = useNavigate();
  const adoptable = isAdoptable(session, phase);
  const write = useWrite({
    mutationFn: async (number: number) => {
      const adoption = adoptable ? await readAdoption(session.id, number) : undefined;
      // Confirmation is asked for on the what-if's own page, since the menu that called this has
      // closed.
      if (adoption && (adoption.obstacle || adoption.replaced.length > 0))
        navigate(`${workshopPath(session.id, number)}&adopt=${number}`);
      else await move(number, adoption);
    },
    onError: reportFailure,
  });
  return {
    text: `${adoptable ? "Adopt" : "Return to"} phase ${phase.number}`,
    adoptable,
    act: () => write.mutate(phase.number),
    busy: write.isPending,
  };
}

export function MakeCurrent({ phase, small }: { phase: PhaseSummary; small?: boolean }) {
  const session = useOpenSession();
  const { text, adoptable, act, busy } = useMakeCurrent(phase);
  const [asking, setAsking] = useSearchSetting("adopt");
  if (session.signed_off || phase.number === session.current) return null;
  return (
    <>
      <Button small={small} busy={busy} onClick={act}>
        {text}
      </Button>
      {adoptable && asking === String(phase.number) && (
        <LossDialog phase={phase} onClose={() => setAsking(null)} />
      )}
    </>
  );
}

/** Names what adopting would lose, and follows the session while it is read. */
function LossDialog({ phase, onClose }: { phase: PhaseSummary; onClose: () => void }) {
  const { id, current, phases } = useOpenSession();
  const { number } = phase;
  const query = useQuery({
    queryKey: sessionKey(id, "adoption", number),
    queryFn: () => readAdoption(id, number),
    gcTime: 0,
  });
  const move = useMove();
  const write = useWrite({ mutationFn: (adoption: Adoption) => move(number, adoption) });
  const adoption = query.data;
  const { obstacle, left_out: leftOut = [], replaced = [] } = adoption ?? {};
  const left = phases.filter((each) => leftOut.includes(each.number));
  const losses = obstacle ? left.map((each) => `Phase ${each.number}: ${each.label}`) : replaced;
  return (
    <FormDialog
      title={obstacle ? `Phase ${number} cannot be applied on top` : `Adopt phase ${number}?`}
      description={obstacle ?? `“${phase.label}” is applied on top of phase ${current}.`}
      verb={obstacle ? `Go to phase ${number} anyway` : "Adopt it"}
      danger={Boolean(obstacle)}
      busy={write.isPending || adoption?.parent !== current}
      error={(write.error ?? query.error)?.message}
      onSubmit={() => adoption && write.mutate(adoption)}
      onClose={onClose}
    >
      {losses.length > 0 && (
        <div>
          <p>
            {obstacle ? "Going to it as it stands leaves out:" : "It replaces what was said since:"}
          </p>
          <ul className={styles.losses}>
            {losses.map((loss) => (
              <li key={loss}>{loss}</li>
            ))}
          </ul>
        </div>
      )}
    </FormDialog>
  );
}
