import type { SolvedPhase } from "@/api/types";
import { settlementsIn } from "@/model/agenda";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Help } from "@/ui/Help";
import { Row } from "@/ui/layout";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { AgendaInForce } from "./AgendaInForce";
import { AgendaProposal } from "./AgendaProposal";

interface AgendaCardProps {
  phase: SolvedPhase;
  /** It is the phase that a change would follow, and its result will not change. */
  final: boolean;
  onSelect: (projectId: string) => void;
}

/** The agenda in force, or else the way to draw one up. */
export function AgendaCard({ phase, final, onSelect }: AgendaCardProps) {
  const session = useOpenSession();
  const [askedOf, setAskedOf] = useSearchSetting("agenda");
  const editable = final && !session.signed_off;
  const open = phase.result.sizes.borderline;
  if (settlementsIn(phase.model).length > 0) {
    return <AgendaInForce {...{ phase, editable, onSelect }} />;
  }
  if (!editable || open < 2) return null;
  if (askedOf !== String(phase.number)) {
    return (
      <Card title="Agenda">
        <Row spread>
          <p>Which projects deserve the room’s time, and what could settling the others lose?</p>
          <Button small onClick={() => setAskedOf(String(phase.number))}>
            Draw up an agenda
          </Button>
        </Row>
      </Card>
    );
  }
  return (
    <Card
      title="Agenda"
      note={<LossHelp />}
      actions={
        <Button small variant="quiet" onClick={() => setAskedOf(null)}>
          Close
        </Button>
      }
    >
      <AgendaProposal key={phase.number} {...{ phase, onSelect }} />
    </Card>
  );
}

function LossHelp() {
  return (
    <Help topic="The agenda">
      <p>
        The projects that are not on the agenda are funded or dropped as in the recommended
        portfolio. The loss is how far the best portfolio that is still possible can then fall
        behind the best of all.
      </p>
      <p>
        The worst loss found does happen, at some weights and scores that are still allowed. The
        ceiling is proven, also on an estimate. The true worst loss lies between the two.
      </p>
    </Help>
  );
}
