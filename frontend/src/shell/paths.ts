/** The address of one of a session's screens. */
export function sessionPath(sessionId: string, screen = "workshop"): string {
  return `/sessions/${encodeURIComponent(sessionId)}/${screen}`;
}

/** The Workshop on the current phase, or looking at another. */
export function workshopPath(sessionId: string, phase?: number): string {
  return sessionPath(sessionId, phase === undefined ? "workshop" : `workshop?phase=${phase}`);
}

export function comparePath(sessionId: string, before: number, after: number): string {
  return sessionPath(sessionId, `workshop/compare?before=${before}&after=${after}`);
}

/** With no phase, the report follows the session's current one. */
export function reportPath(sessionId: string, phase?: number): string {
  return sessionPath(sessionId, phase === undefined ? "report" : `report?phase=${phase}`);
}

/** The token goes in the fragment, which a browser never sends, so no log holds it. */
export function projectorPath(sessionId: string, token?: string): string {
  return `/projector/${encodeURIComponent(sessionId)}${token ? `#${token}` : ""}`;
}
