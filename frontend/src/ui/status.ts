export type Status = "core" | "borderline" | "exterior";

export const STATUSES: readonly Status[] = ["core", "borderline", "exterior"];

/** The room's word for each of the paper's terms. */
export const STATUS_WORDS: Record<Status, string> = {
  core: "Fund",
  borderline: "Discuss",
  exterior: "Drop",
};

/** The room's word, hedged unless it is proved: "Fund so far", or "Fund by choice" of the room. */
export function statusWord(status: Status, proven: boolean, chosen = false): string {
  return STATUS_WORDS[status] + hedge(proven, chosen);
}

/** The paper's term, hedged in the same way: "core so far". */
export function statusTerm(status: Status, proven: boolean, chosen = false): string {
  return status + hedge(proven, chosen);
}

function hedge(proven: boolean, chosen: boolean): string {
  if (chosen) return " by choice";
  return proven ? "" : " so far";
}

/** In place of a status, or of the totals, that an estimate cannot give yet. */
export const TOO_EARLY = "Too early to say";
