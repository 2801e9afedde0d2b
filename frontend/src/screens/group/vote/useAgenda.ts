import { usePhase } from "@/api/queries";
import { agendaOf, chosenIn } from "@/model/agenda";
import { labeller } from "@/model/labels";
import { currentPhase, lineTo } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";

/** The agenda in force, each project with the vote whose outcome stands, if any. */
export function useAgenda() {
  const session = useOpenSession();
  const current = currentPhase(session);
  const model = usePhase(session.id, current).data?.model;
  if (!current || !model) return [];
  const inForce = new Set(current.rules.map(({ id }) => id));
  const votes = lineTo(session.phases, current.number)
    .flatMap((phase) => phase.votes ?? [])
    .filter(({ rule }) => inForce.has(rule));
  const [nameOf, chosen] = [labeller(model.projects), chosenIn(model)];
  return agendaOf(model).map((id) => {
    const vote = votes.findLast(({ project }) => project === id);
    // For a moment, the model may still be that of the phase before the vote.
    return { id, name: nameOf(id), vote, decided: vote !== undefined || chosen.has(id) };
  });
}
