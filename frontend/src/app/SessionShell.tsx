import { WifiOff } from "lucide-react";
import { NavLink, Outlet, useParams } from "react-router";
import { useLiveSession } from "@/api/live";
import { hasStatus } from "@/api/problems";
import { useSession } from "@/api/queries";
import { Header } from "@/shell/Header";
import { OpenSessionContext } from "@/shell/openSession";
import styles from "@/shell/shell.module.css";
import { ButtonLink } from "@/ui/Button";
import { Page } from "@/ui/layout";
import { ErrorState, Loading } from "@/ui/states";
import { ProjectorButton } from "./ProjectorButton";
import { RoomLine } from "./RoomLine";
import { UndoButtons } from "./UndoButtons";

/** A session's tabs, in the order of the day. Each path is in routes.tsx. */
const TABS = [
  { path: "projects", label: "Projects" },
  { path: "group", label: "Group" },
  { path: "workshop", label: "Workshop" },
  { path: "portfolios", label: "Portfolios" },
  { path: "decision", label: "Decision" },
];
const STATUS_TAB = { path: "status", label: "Status" };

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
            <ErrorState
              title="This session could not be opened"
              error={error}
              onRetry={gone ? undefined : refetch}
              action={gone && <ButtonLink to="/">See your sessions</ButtonLink>}
            />
          ) : (
            <Loading />
          )}
        </Page>
      </>
    );
  }

  const tabs = (
    <nav className={styles.tabs} aria-label="Session">
      {(session.has_approved_plan ? [STATUS_TAB, ...TABS] : TABS).map(({ path, label }) => (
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
