import { WifiOff } from "lucide-react";
import { NavLink, Outlet, useParams } from "react-router";
import { useLiveSession } from "@/api/live";
import { hasStatus } from "@/api/problems";
import { useSession } from "@/api/queries";
import { RoomLine } from "@/group/RoomLine";
import { ProjectorButton } from "@/projector/ProjectorButton";
import { ButtonLink } from "@/ui/Button";
import { Page } from "@/ui/layout";
import { Failed, Waiting } from "@/ui/states";
import { Header } from "./Header";
import { OpenSessionContext } from "./openSession";
import styles from "./shell.module.css";
import { TABS } from "./tabs";
import { UndoButtons } from "./UndoButtons";

/** Loads a session, keeps it live, and frames its screens. */
export function SessionShell() {
  const { sessionId = "" } = useParams();
  const { data, error, refetch } = useSession(sessionId);
  const gone = hasStatus(error, 404);
  const session = gone ? undefined : data;
  const connected = useLiveSession(session?.id);

  if (!session) {
    return (
      <>
        <Header title="Coreband" />
        <Page title="Session" narrow>
          {error ? (
            <Failed
              title="This session could not be opened"
              error={error}
              onRetry={gone ? undefined : refetch}
              action={gone && <ButtonLink to="/">See your sessions</ButtonLink>}
            />
          ) : (
            <Waiting />
          )}
        </Page>
      </>
    );
  }

  const tabs = (
    <nav className={styles.tabs} aria-label="Session">
      {TABS.map(({ path, label }) => (
        <NavLink key={path} to={path}>
          {label}
        </NavLink>
      ))}
    </nav>
  );
  const actions = (
    <>
      {!connected && (
        <span className={styles.offline} role="status">
          <WifiOff /> Reconnecting…
        </span>
      )}
      <RoomLine sessionId={session.id} />
      <UndoButtons />
      <ProjectorButton />
    </>
  );
  return (
    <OpenSessionContext value={session}>
      <Header title={session.name} {...{ tabs, actions }} />
      <Outlet key={session.id} />
    </OpenSessionContext>
  );
}
