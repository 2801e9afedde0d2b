import { useRouteError } from "react-router";
import { ButtonLink } from "@/ui/Button";
import { Page } from "@/ui/layout";
import { EmptyState, ErrorState } from "@/ui/states";

export function NotFound() {
  return (
    <Page title="No such page" narrow>
      <EmptyState
        title="There is no such page"
        action={<ButtonLink to="/">Go to the start</ButtonLink>}
      >
        Check the address, or ask for the link again.
      </EmptyState>
    </Page>
  );
}

/** A screen that threw, or whose code could not be fetched. */
export function RouteError() {
  const thrown = useRouteError();
  const cause = thrown instanceof Error ? thrown.message : String(thrown);
  return (
    <Page title="Something went wrong" narrow>
      <ErrorState
        title="This screen could not be shown"
        error={new Error(`All that was saved is safe on the server. The cause: ${cause}`)}
        onRetry={() => window.location.reload()}
      />
    </Page>
  );
}
