export type Status = "core" | "borderline" | "exterior";

export const STATUSES: readonly Status[] = ["core", "borderline", "exterior"];

/** The room's word for each of the paper's terms. */
export const STATUS_WORDS: Record<Status, string> = {
  core: "Fund",
  borderline: "Discuss",
  exterior: "Drop",
};

/** The room's word, hedged while an estimate has not proved it: "Fund so far". */
export function statusWord(status: Status, proven: boolean): string {
  return proven ? STATUS_WORDS[status] : `${STATUS_WORDS[status]} so far`;
}

/** The paper's term, hedged in the same way: "core so far". */
export function statusTerm(status: Status, proven: boolean): string {
  return proven ? status : `${status} so far`;
}

/** In place of a status, or of the totals, that an estimate cannot give yet. */
export const TOO_EARLY = "Too early to say";
