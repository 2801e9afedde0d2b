import { Interim, ResultGate } from "@/portfolios/ResultGate";
import { useOpenSession } from "@/shell/openSession";
import { Unloaded } from "@/ui/states";
import { OpenDecision } from "./OpenDecision";
import { type Decision, useDecision } from "./queries";
import { RuleOffers } from "./RuleOffers";
import { SaveProblem } from "./SaveProblem";
import { SignedDecision } from "./SignedDecision";
import { usePlan } from "./usePlan";

const PURPOSE =
  "Once there are projects and criteria, this is where the room picks its portfolio and signs it off.";

export function DecisionScreen() {
  const session = useOpenSession();
  const { data: decision, error, refetch } = useDecision(session.id);
  const title = `Decision · ${session.name}`;
  if (decision) return <Stages {...{ title, decision }} />;
  return (
    <Interim title={title}>
      <Unloaded {...{ error, refetch }} />
    </Interim>
  );
}

/** Not started, open, or signed off. */
function Stages({ title, decision }: { title: string; decision: Decision }) {
  const session = useOpenSession();
  const editor = usePlan(session.id, decision);
  const signature = decision.signed_off ? decision.record.at(-1) : undefined;
  const { plan } = editor;
  const number = signature?.choice.phase ?? plan?.phase ?? session.current;
  return (
    <ResultGate {...{ title, number }} purpose={PURPOSE} final>
      {(phase) => {
        const shared = { title, phase, decision };
        const problem = <SaveProblem {...{ editor, decision, phase }} />;
        if (signature) return <SignedDecision {...shared} {...{ signature, problem }} />;
        if (plan) return <OpenDecision {...shared} {...{ plan, editor, problem }} />;
        return <RuleOffers {...{ title, phase }} onStart={editor.edit} />;
      }}
    </ResultGate>
  );
}
