/** What several screens say when the session is not in a state to use them. */

import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { ButtonLink } from "@/ui/Button";
import { Notice } from "@/ui/Notice";
import { EmptyState } from "@/ui/states";

/** Shows nothing until the decision is signed off. */
export function SignedOffNotice() {
  if (!useOpenSession().signed_off) return null;
  return (
    <Notice tone="warning" title="The decision is signed off">
      Nothing can change until it is reopened on the Decision screen.
    </Notice>
  );
}

/** For a session that has no phase yet. */
export function NoProjectsYet({ title, children }: { title: string; children: string }) {
  const action = (
    <ButtonLink variant="primary" to={sessionPath(useOpenSession().id, "projects")}>
      Enter the projects
    </ButtonLink>
  );
  return <EmptyState {...{ title, action }}>{children}</EmptyState>;
}

/** For an address whose `?phase=` names none. The link leads to the same screen without it. */
export function NoSuchPhase() {
  const action = <ButtonLink to=".">Go to the current phase</ButtonLink>;
  return <EmptyState title="This session has no such phase" action={action} />;
}
