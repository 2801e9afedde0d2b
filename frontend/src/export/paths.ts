import { sessionPath } from "@/shell/paths";

/** With no phase, the report follows the session's current one. */
export function reportPath(sessionId: string, phase?: number): string {
  return sessionPath(sessionId, phase === undefined ? "report" : `report?phase=${phase}`);
}
