import { useState } from "react";
import type { Schemas, SolvedPhase } from "@/api/types";
import { useApply, useOpenSession } from "@/shell/openSession";
import { Pending } from "@/shell/Pending";
import { useAdvice } from "@/shell/useAdvice";
import { Button } from "@/ui/Button";
import { formatCount, plural } from "@/ui/format";
import { useDebounced } from "@/ui/hooks";
import { NumberInput, Sentence } from "@/ui/inputs";
import { Hint, Row, Stack } from "@/ui/layout";
import { useStored } from "@/ui/storage";
import { AgendaList } from "./AgendaList";
import styles from "./agenda.module.css";
import { LossChart } from "./LossChart";
import { firstSize, lossInWords, settlingInWords } from "./wording";

const TYPING_PAUSE = 400;

interface AgendaProposalProps {
  phase: SolvedPhase;
  onSelect: (projectId: string) => void;
}

/** An agenda of a size to choose, and what settling the others can lose. */
export function AgendaProposal({ phase, onSelect }: AgendaProposalProps) {
  const [typed, setTyped] = useAgendaSize(phase.result.sizes.borderline);
  const valid = isSize(typed);
  const wanted = valid ? Math.min(typed, phase.model.projects.length) : null;
  const size = useDebounced(wanted, TYPING_PAUSE);
  const asking = useAdvice(phase, size === null ? null : { kind: "agenda", size });
  // The last agenda stays in sight while another is drawn up, but cannot be applied meanwhile.
  const [agenda, setAgenda] = useState<Schemas["Agenda"]>();
  if (asking.answer && asking.answer !== agenda) setAgenda(asking.answer);
  const fresh = size === wanted && asking.answer !== undefined;
  const { apply, busy } = useApply(phase.number);
  const change = agenda?.change;
  const settles =
    change?.rule.kind === "settled" &&
    Boolean(change.rule.fund?.length || change.rule.drop?.length);

  return (
    <>
      <div className={styles.size}>
        <Sentence>
          Discuss{" "}
          <NumberInput label="How many projects to discuss" value={typed} onChange={setTyped} />{" "}
          {plural(typed ?? 0, "project")}, and settle the others.
        </Sentence>
        {!valid && <Hint role="alert">Enter a whole number, 0 or more.</Hint>}
        {valid && !fresh && <Pending what="drawing up the agenda" asking={asking} />}
      </div>
      {agenda && (
        <div className={styles.columns} aria-busy={!fresh}>
          <Stack>
            <p className={styles.loss}>
              {settles
                ? lossInWords(agenda)
                : `Only ${formatCount(agenda.size, "project is", "projects are")} open, so nothing needs settling.`}
            </p>
            <LossChart agenda={agenda} onPick={setTyped} />
            <Row>
              <Button busy={busy} disabled={!fresh} onClick={() => change && apply(change)}>
                {settles ? "Settle the others" : "Use this agenda"}
              </Button>
              {settles && (
                <Hint className={styles.aside}>
                  {settlingInWords(agenda, phase.result.projects)} You can undo it.
                </Hint>
              )}
            </Row>
          </Stack>
          <AgendaList phase={phase} ids={agenda.discuss} onSelect={onSelect} />
        </div>
      )}
    </>
  );
}

function isSize(typed: number | null): typed is number {
  return typed !== null && Number.isInteger(typed) && typed >= 0;
}

/** The size as it is typed. It starts at the last one asked for, so an Undo comes back to that. */
function useAgendaSize(openCount: number) {
  const [last, setLast] = useStored<number | null>(`agendaSize.${useOpenSession().id}`, null);
  const initial = last === null ? firstSize(openCount) : Math.min(last, openCount);
  const [typed, setTyped] = useState<number | null>(initial);
  function enter(size: number | null) {
    setTyped(size);
    if (isSize(size)) setLast(size);
  }
  return [typed, enter] as const;
}
