import { MutationCache, QueryCache, QueryClient } from "@tanstack/react-query";
import { hasStatus, isTransient } from "./problems";

export const ACCOUNT_KEY = ["account"];

/** Every query whose key starts with this is fetched again when the session changes. */
export function sessionKey(sessionId: string, ...rest: unknown[]): unknown[] {
  return ["session", sessionId, ...rest];
}

export function createQueryClient(): QueryClient {
  const onError = (error: Error) => {
    if (hasStatus(error, 401)) client.setQueryData(ACCOUNT_KEY, null);
  };
  // A laptop that serves its own room may think itself offline, so requests are always tried.
  const networkMode = "always";
  const client: QueryClient = new QueryClient({
    queryCache: new QueryCache({ onError }),
    mutationCache: new MutationCache({ onError }),
    defaultOptions: {
      queries: {
        networkMode,
        refetchOnWindowFocus: false,
        retry: (failures, error) => failures < 2 && isTransient(error),
      },
      mutations: { networkMode },
    },
  });
  return client;
}

/** Fetches all that shows of a session again. Await it after a write, to see the write. */
export async function refreshSession(client: QueryClient, sessionId: string): Promise<void> {
  const queryKey = sessionKey(sessionId);
  // A first fetch that is under way cannot be restarted, and may predate the change.
  const firstFetches = client
    .getQueryCache()
    .findAll({ queryKey, fetchStatus: "fetching" })
    .filter((query) => query.state.data === undefined);
  await Promise.allSettled(firstFetches.map((query) => query.promise));
  await client.invalidateQueries({ queryKey });
}
