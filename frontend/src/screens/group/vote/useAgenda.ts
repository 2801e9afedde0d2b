import { usePhase } from "@/api/queries";
import type { Rule, Schemas } from "@/api/types";
import { standingVotes } from "@/features/rounds/votes";
import { agendaOf, chosenIn, needsNoVote } from "@/model/agenda";
import { labeller } from "@/model/labels";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";

/** The agenda in force, each project with the vote whose outcome stands, or the status that follows. */
export function useAgenda() {
  const session = useOpenSession();
  const current = currentPhase(session);
  const { model, result } = usePhase(session.id, current).data ?? {};
  if (!current || !model) return [];
  const votes = standingVotes(session.phases, current.number).filter(
    (vote) => !model.rules?.some((rule) => rule.id === vote.rule && isEdited(rule, vote)),
  );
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

/** A rule keeps its id when it is changed to say something else. */
function isEdited(rule: Rule, { outcome, project, option }: Schemas["VoteRecord"]): boolean {
  if (rule.kind !== "include" && rule.kind !== "exclude") return true;
  const same = rule.project === project && (rule.option ?? null) === option;
  return !same || (rule.kind === "include") !== (outcome === "fund");
}
