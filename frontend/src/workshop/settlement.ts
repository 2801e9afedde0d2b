import type { Outline } from "@/api/types";

/** What a phase moved, with each project in one list only. */
export function sortSettlement({ now_core, now_exterior, reopened }: Outline["settled"]) {
  const unsettled = new Set(reopened);
  const settled = new Set([...now_core, ...now_exterior]);
  return {
    core: now_core.filter((id) => !unsettled.has(id)),
    exterior: now_exterior.filter((id) => !unsettled.has(id)),
    turnedCore: now_core.filter((id) => unsettled.has(id)),
    turnedExterior: now_exterior.filter((id) => unsettled.has(id)),
    reopened: reopened.filter((id) => !settled.has(id)),
    anyMoved: settled.size + unsettled.size > 0,
  };
}
