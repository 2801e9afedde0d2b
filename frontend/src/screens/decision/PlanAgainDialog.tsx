import { useState } from "react";
import { useNavigate } from "react-router";
import { randomKey } from "@/api/client";
import { useWrite } from "@/api/useWrite";
import { planAgain } from "@/features/decision/queries";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { FormDialog } from "@/ui/FormDialog";
import { NameField } from "@/ui/inputs";

export function PlanAgainDialog({ revision, onClose }: { revision: number; onClose: () => void }) {
  const session = useOpenSession();
  // A retry after a lost answer reuses the key, so it makes no second session. A new name gets a
  // new key.
  const [{ name, key }, setRequest] = useState(() => named(`${session.name} (re-plan)`));
  const navigate = useNavigate();
  const start = useWrite({
    mutationFn: () => planAgain(session.id, { name, revision }, key),
    onSuccess: ({ id }) => navigate(sessionPath(id, "status")),
  });
  return (
    <FormDialog
      title="Plan again from this decision"
      description="The new session starts from this decision’s projects, weights and rules, and keeps its portfolio as the approved plan. This session stays as it is."
      verb="Start the session"
      busy={start.isPending}
      error={start.error?.message}
      onSubmit={() => start.mutate()}
      onClose={onClose}
    >
      <NameField value={name} onChange={(text) => setRequest(named(text))} />
    </FormDialog>
  );
}

function named(name: string) {
  return { name, key: randomKey() };
}
