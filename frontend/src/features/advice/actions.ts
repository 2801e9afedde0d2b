import { useNavigate } from "react-router";
import { useOpenRound, useStartPhase } from "@/api/phaseActions";
import type { Change, Phase, Schemas } from "@/api/types";
import { useApply, useOpenSession } from "@/shell/openSession";
import { comparePath, sessionPath } from "@/shell/paths";
import { reportFailure } from "@/ui/Toasts";

export type Branch = (changes: Change | Change[], label?: string) => void;

/** Tries changes as a what-if, shown beside its parent. Undefined once the decision is signed off. */
export function useBranch(parent: number): Branch | undefined {
  const session = useOpenSession();
  const start = useStartPhase(session);
  const navigate = useNavigate();
  if (session.signed_off) return undefined;
  return (changes, label) => {
    start
      .mutateAsync({ parent, changes: [changes].flat(), label, what_if: true })
      .then(({ number }) => navigate(comparePath(session.id, parent, number)), reportFailure);
  };
}

export type Question = Schemas["NextQuestion"];
export type Answer = Schemas["PossibleAnswer"];

const LONGEST_TITLE = 1_000;

function roundFor({ text, project, option, criteria, ratio }: Question): Schemas["NewRound"] {
  const [first = "", second = ""] = criteria;
  if (!project) return { kind: "weights", pair: { first, second, ratio: ratio ?? 1 } };
  const title = text.length <= LONGEST_TITLE ? text : null;
  const options = option ? { [project]: [option] } : {};
  return { kind: "scores", title, projects: [project], options, criteria };
}

/** What can be done with a question. Off the current phase, an answer makes a what-if. */
export function useAnswering({ number: parent }: Phase) {
  const session = useOpenSession();
  const navigate = useNavigate();
  const applying = useApply(parent);
  const open = useOpenRound(session.id);
  const whatIf = parent !== session.current;

  /** With an `objective`, the room ranks all its members. */
  function askGroup(question: Question, objective?: string) {
    open
      .mutateAsync(objective ? { kind: "weights", objective, adds: true } : roundFor(question))
      .then(({ id }) => navigate(sessionPath(session.id, `group?round=${id}`)), reportFailure);
  }

  // A round always asks about the current phase.
  return {
    apply: ({ change }: Answer) => applying.apply(change),
    askGroup: whatIf ? undefined : askGroup,
    busy: applying.busy || open.isPending,
  };
}

export type Answering = ReturnType<typeof useAnswering>;
