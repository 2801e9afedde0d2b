/** The token goes in the fragment, which a browser never sends, so no log holds it. */
export function projectorPath(sessionId: string, token?: string): string {
  return `/projector/${encodeURIComponent(sessionId)}${token ? `#${token}` : ""}`;
}
