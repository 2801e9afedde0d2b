import { usePhase } from "@/api/queries";
import { agendaOf, chosenIn, needsNoVote } from "@/model/agenda";
import { labeller } from "@/model/labels";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";

/**
 * The projects of the agenda in force. A decided one has the `vote` that decided it, if there was
 * one. An undecided one that needs no vote has the status that `follows` from the other outcomes.
 */
export function useAgenda() {
  const session = useOpenSession();
  const current = currentPhase(session);
  const { model, result } = usePhase(session.id, current).data ?? {};
  if (!current || !model) return [];
  const votes = session.standing_votes ?? [];
  const [nameOf, chosen] = [labeller(model.projects), chosenIn(model)];
  return agendaOf(model).map((id) => {
    const vote = votes.findLast(({ project }) => project === id);
    const standing = result?.projects.find((each) => each.id === id);
    // For a moment, the model may still be that of the phase before the vote.
    const decided = vote !== undefined || chosen.has(id);
    const follows = !decided && needsNoVote(standing) ? standing?.status : undefined;
    return { id, name: nameOf(id), vote, decided, follows };
  });
}
