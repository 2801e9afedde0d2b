import { sessionPath } from "@/shell/paths";

/** The Workshop on the current phase, or looking at another. */
export function workshopPath(sessionId: string, phase?: number): string {
  return sessionPath(sessionId, phase === undefined ? "workshop" : `workshop?phase=${phase}`);
}

export function comparePath(sessionId: string, before: number, after: number): string {
  return sessionPath(sessionId, `workshop/compare?before=${before}&after=${after}`);
}
