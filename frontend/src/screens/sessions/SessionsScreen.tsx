import { useAccount } from "@/api/account";
import { useSessions } from "@/api/queries";
import { Header } from "@/shell/Header";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Page } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { LoadingOrError } from "@/ui/states";
import { SessionList } from "./SessionList";
import { StartCard } from "./StartCard";

export function SessionsScreen() {
  const account = useAccount().data;
  const { data: sessions, error, refetch } = useSessions();
  return (
    <>
      <Header title="Coreband" />
      <Page title="Sessions" narrow>
        {account?.has_password === false && (
          <Notice
            tone="warning"
            title="You have no password yet"
            actions={
              <ButtonLink small to="/account">
                Set a password
              </ButtonLink>
            }
          >
            With one, you can sign in as {account.username} on any computer and go on where you
            stopped.
          </Notice>
        )}
        <StartCard sessions={sessions ?? []} />
        {sessions ? (
          <SessionList sessions={sessions} />
        ) : (
          <Card title="Your sessions">
            <LoadingOrError {...{ error, refetch }} />
          </Card>
        )}
      </Page>
    </>
  );
}
