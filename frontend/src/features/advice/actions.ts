import { useNavigate } from "react-router";
import { api, unwrap } from "@/api/client";
import { useSessionMutation, useStartPhase } from "@/api/phaseActions";
import type { Change, Phase, Schemas } from "@/api/types";
import { parentOf } from "@/model/objectives";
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

/** What can be done with a question. Off the current phase, an answer makes a what-if. */
export function useAnswering({ number: parent, model }: Phase) {
  const session = useOpenSession();
  const navigate = useNavigate();
  const applying = useApply(parent);
  const params = { path: { session: session.id } };
  const open = useSessionMutation(session.id, (body: Schemas["NewRound"]) =>
    unwrap(api.POST("/api/v1/sessions/{session}/rounds", { params, body })),
  );
  const whatIf = parent !== session.current;

  function askGroup({ text, project, option, criteria }: Question) {
    const title = text.length <= LONGEST_TITLE ? text : null;
    const options = project && option ? { [project]: [option] } : {};
    const objective = parentOf(model, criteria[0] ?? "")?.id;
    open
      .mutateAsync(
        project
          ? { kind: "scores", title, projects: [project], options, criteria }
          : { kind: "weights", objective },
      )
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
