import { useOpenRound } from "@/api/phaseActions";
import type { Schemas } from "@/api/types";
import { useRound } from "@/features/rounds/queries";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { reportFailure } from "@/ui/Toasts";

interface FollowUpProps {
  round: Schemas["RoundSummary"];
  rounds: Schemas["RoundSummary"][];
  question: Schemas["Question"];
  unscored: string[];
  onOpened: (round: number) => void;
}

/** Opens a like round on the projects that nobody scored, or leads to the one that has them. */
export function FollowUp({ round, rounds, question, unscored, onOpened }: FollowUpProps) {
  const { id: session, signed_off: signedOff } = useOpenSession();
  const opening = useOpenRound(session);
  const next = rounds.find(({ id, kind }) => id > round.id && kind === "scores");
  const asked = useRound({ session, round: next ?? round }).data?.question.projects;
  if (!asked) return null;
  if (next && unscored.every((project) => asked.some(({ id }) => id === project))) {
    return <Button onClick={() => onOpened(next.id)}>See the rest in round {next.id}</Button>;
  }
  if (signedOff) return null;

  function open() {
    const { title, anonymous, share_size } = round;
    const criteria = question.criteria.map(({ id }) => id);
    const options = Object.fromEntries(
      question.projects.flatMap((project) =>
        project.options && unscored.includes(project.id)
          ? [[project.id, project.options.map(({ id }) => id)]]
          : [],
      ),
    );
    opening
      .mutateAsync({
        kind: "scores",
        projects: unscored,
        options,
        criteria,
        title,
        anonymous,
        share_size,
      })
      .then(({ id }) => onOpened(id), reportFailure);
  }

  return (
    <Button busy={opening.isPending} onClick={open}>
      Ask about the {unscored.length} not scored
    </Button>
  );
}
