import { useQuery, useQueryClient } from "@tanstack/react-query";
import { api, unwrap } from "./client";
import { hasStatus } from "./problems";
import { ACCOUNT_KEY } from "./queryClient";
import type { Schemas } from "./types";
import { useWrite } from "./useWrite";

/** The facilitator who is signed in. Its data is null when nobody is. */
export function useAccount() {
  return useQuery({
    queryKey: ACCOUNT_KEY,
    staleTime: Number.POSITIVE_INFINITY,
    queryFn: () =>
      unwrap(api.GET("/api/v1/account")).catch((error: unknown) => {
        if (hasStatus(error, 401)) return null;
        throw error;
      }),
  });
}

/** For a screen that only shows to someone who is signed in. */
export function useUsername(): string {
  return useAccount().data?.username ?? "";
}

type Credentials = Schemas["PasswordSignIn"] | Schemas["LinkSignIn"] | Schemas["InvitationSignIn"];

/**
 * A link works once. If it is refused in a browser that is already signed in, that is no error.
 */
function signInByLink(body: Schemas["LinkSignIn"]): Promise<Schemas["SignedIn"]> {
  return unwrap(api.POST("/api/v1/sign-in/link", { body })).catch(async (refusal: unknown) => {
    const account = await unwrap(api.GET("/api/v1/account")).catch(() => Promise.reject(refusal));
    return { account, session: null };
  });
}

export function useSignIn() {
  const client = useQueryClient();
  return useWrite({
    mutationFn: (body: Credentials) => {
      if (!("token" in body)) return unwrap(api.POST("/api/v1/sign-in", { body }));
      if (!("username" in body)) return signInByLink(body);
      return unwrap(api.POST("/api/v1/sign-in/invitation", { body }));
    },
    onSuccess: ({ account }) => {
      client.removeQueries();
      client.setQueryData(ACCOUNT_KEY, account);
    },
  });
}

export function useSignOut() {
  return useWrite({
    mutationFn: () => unwrap(api.POST("/api/v1/sign-out")),
    // Nothing of this facilitator's stays in the tab: no unfinished import, no cached session.
    // Unsent edits do stay on the device, until the same account signs in.
    onSuccess: () => {
      sessionStorage.clear();
      window.location.assign("/sign-in");
    },
  });
}
