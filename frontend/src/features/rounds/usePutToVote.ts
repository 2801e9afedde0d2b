import { api, unwrap } from "@/api/client";
import { sendOnce, useSessionMutation } from "@/api/phaseActions";
import type { Schemas } from "@/api/types";
import { reportFailure } from "@/ui/Toasts";

type Round = Schemas["RoundSummary"];

/**
 * Puts a project to the room, as anonymous as the last vote was. A vote on it that was left with
 * no outcome goes on from where it was.
 */
export function usePutToVote(session: string, rounds: Round[], onOpened: (round: number) => void) {
  const putting = useSessionMutation(session, async (project: string) => {
    const votes = rounds.filter(({ kind }) => kind === "vote");
    const last = votes.findLast((each) => each.project === project);
    if (last && last.state !== "revealed") {
      const params = { path: { session, round: last.id } };
      return unwrap(api.POST("/api/v1/sessions/{session}/rounds/{round}/reopen", { params }));
    }
    if (last?.pooled_phase === null) return last;
    const body = { kind: "vote", project, anonymous: votes.at(-1)?.anonymous ?? true } as const;
    return sendOnce((header) => {
      const request = { params: { path: { session }, header }, body };
      return unwrap(api.POST("/api/v1/sessions/{session}/rounds", request));
    });
  });
  return {
    put: (project: string) =>
      putting.mutateAsync(project).then(({ id }) => onOpened(id), reportFailure),
    busy: putting.isPending,
  };
}
