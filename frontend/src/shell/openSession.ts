import { createContext, use } from "react";
import type { Session } from "@/api/types";

export const OpenSessionContext = createContext<Session | null>(null);

/** The session whose screen this is. It is loaded already, and kept live. */
export function useOpenSession(): Session {
  const session = use(OpenSessionContext);
  if (!session) throw new Error("This screen belongs under a session's route.");
  return session;
}
