import { Navigate, Outlet, ScrollRestoration, useLocation } from "react-router";
import { useAccount } from "@/api/account";
import { Page } from "@/ui/layout";
import { LoadingOrError } from "@/ui/states";
import { Toasts } from "@/ui/Toasts";
import { UnsentWork } from "./UnsentWork";

/** Redirects someone who is not signed in to the sign-in screen, which leads back here. */
export function SignedIn() {
  const { data: account, error, refetch } = useAccount();
  const { pathname, search } = useLocation();
  if (account === null) return <Navigate to="/sign-in" state={pathname + search} replace />;
  if (!account) {
    return (
      <Page title="Loading">
        <LoadingOrError {...{ error, refetch }} />
      </Page>
    );
  }
  return (
    <>
      <Outlet />
      <UnsentWork account={account.username} />
      <Toasts />
      <ScrollRestoration />
    </>
  );
}
