import { useState } from "react";
import type { SolvedPhase } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { Pending } from "@/shell/Pending";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint, Row } from "@/ui/layout";
import { AuditDialog } from "./AuditDialog";
import { LoadDialog } from "./LoadDialog";
import { useAudit } from "./queries";
import { Standings } from "./Standings";

interface AuditCardProps {
  phase: SolvedPhase;
  onSelect: (project: string) => void;
}

/** How the organisation's own list stands in a phase. With no list, one line that offers it. */
export function AuditCard({ phase, onSelect }: AuditCardProps) {
  const session = useOpenSession();
  const [open, setOpen] = useState<"load" | "details" | null>(null);
  const { stored, asking } = useAudit(phase);
  const [list, audit] = [stored?.project_list, asking.answer];
  const changeable = !session.signed_off && phase.number === session.current;
  if (!stored || !(list || changeable)) return null;
  const close = () => setOpen(null);
  const button = (opens: typeof open, words: string) => (
    <Button small variant="quiet" onClick={() => setOpen(opens)}>
      {words}
    </Button>
  );
  const actions = (
    <>
      {changeable && button("load", "Change")}
      {audit && button("details", "Details")}
    </>
  );
  return (
    <>
      {list ? (
        <Card
          title="Against our list"
          note={audit && !(audit.exact && audit.statuses_proven) && "estimate"}
          actions={actions}
        >
          {audit ? (
            <>
              <p>{audit.verdict}</p>
              <Standings audit={audit} resources={phase.model.resources?.slice(0, 1) ?? []} />
              <Hint>
                {audit.loss_text} {audit.weights_text}
              </Hint>
            </>
          ) : (
            <Pending what="the audit" asking={asking} />
          )}
        </Card>
      ) : (
        <Card label="Our list">
          <Row spread>
            <Hint>Do you have a list of your own?</Hint>
            {button("load", "Audit our list…")}
          </Row>
        </Card>
      )}
      {open === "load" && <LoadDialog model={phase.model} stored={stored} onClose={close} />}
      {open === "details" && list && audit && (
        <AuditDialog {...{ phase, list, audit, onSelect }} onClose={close} />
      )}
    </>
  );
}
