/** The address of one of a session's screens. */
export function sessionPath(sessionId: string, screen = "workshop"): string {
  return `/sessions/${encodeURIComponent(sessionId)}/${screen}`;
}
