import { Navigate } from "react-router";
import { useSessions } from "@/api/queries";
import { Page } from "@/ui/layout";
import { Empty, Failed, Waiting } from "@/ui/states";
import { Header } from "./Header";
import { sessionPath } from "./paths";

/** Continues in the session last worked on. */
export function Home() {
  const { data: sessions, error, refetch } = useSessions();
  const latest = sessions?.[0];
  if (latest) return <Navigate to={sessionPath(latest.id)} replace />;
  return (
    <>
      <Header title="Coreband" />
      <Page title="Sessions" narrow>
        {sessions && <Empty title="There are no sessions yet" />}
        {!sessions && (error ? <Failed error={error} onRetry={refetch} /> : <Waiting />)}
      </Page>
    </>
  );
}
