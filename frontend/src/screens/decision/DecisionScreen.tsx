import { useSessionList } from "@/api/queries";
import { type Decision, useDecision } from "@/features/decision/queries";
import { Headline } from "@/features/phases/Headline";
import { PhaseState } from "@/features/phases/PhaseState";
import { PlaceholderPage, RequireResult } from "@/features/phases/RequireResult";
import type { PlanEntries } from "@/model/plans";
import { useOpenSession } from "@/shell/openSession";
import { LoadingOrError } from "@/ui/states";
import { OpenDecision } from "./OpenDecision";
import { RuleOffers } from "./RuleOffers";
import { SaveProblem } from "./SaveProblem";
import { SignedDecision } from "./SignedDecision";
import { useChoice } from "./useChoice";

const PURPOSE =
  "Once there are projects and criteria, this is where the room picks its portfolio and signs it off.";

export function DecisionScreen() {
  const session = useOpenSession();
  const { data: decision, error, refetch } = useDecision(session.id);
  const list = useSessionList(session.id);
  const listed = list.data?.project_list?.plan;
  const title = `Decision · ${session.name}`;
  if (decision && list.data) return <Stages {...{ title, decision, listed }} />;
  return (
    <PlaceholderPage title={title}>
      <LoadingOrError error={error ?? list.error} refetch={decision ? list.refetch : refetch} />
    </PlaceholderPage>
  );
}

interface StagesProps {
  title: string;
  decision: Decision;
  listed?: PlanEntries;
}

/** Not started, open, or signed off. */
function Stages({ title, decision, listed }: StagesProps) {
  const session = useOpenSession();
  const editor = useChoice(session.id, decision);
  const signature = decision.signed_off ? decision.record.at(-1) : undefined;
  const edited = editor.edited && { ...editor.edited, listed };
  const number = signature?.choice.phase ?? edited?.phase ?? session.current;
  return (
    <RequireResult {...{ title, number }} purpose={PURPOSE} final>
      {(phase) => {
        const shared = { title, phase, decision };
        const problem = <SaveProblem {...{ editor, decision, phase }} />;
        if (signature) return <SignedDecision {...shared} {...{ signature, problem }} />;
        if (edited) return <OpenDecision {...shared} {...{ edited, editor, problem }} />;
        if (phase.outline?.too_early) {
          return (
            <PlaceholderPage title={title}>
              <Headline outline={phase.outline} />
              <PhaseState phase={phase} />
            </PlaceholderPage>
          );
        }
        return <RuleOffers {...{ title, phase, listed }} onStart={editor.edit} />;
      }}
    </RequireResult>
  );
}
