import type { Schemas } from "@/api/types";

export type Work = Schemas["Work"];
export type MoneyLeft = Schemas["MoneyLeft"];

/** Only what the facilitator has said. The server takes the rest to have gone as planned. */
export interface Report {
  now?: string;
  work: Work[];
  left: MoneyLeft[];
}

export const AS_PLANNED: Report = { work: [], left: [] };

/** Amounts are from now, so they go when that moves. What has started stays so. */
export function withNow({ work }: Report, now: string): Report {
  return { now, work: work.map((each) => ({ ...each, to_complete: undefined })), left: [] };
}

export function withWork(report: Report, work: Work): Report {
  return {
    ...report,
    work: [...report.work.filter((each) => each.project !== work.project), work],
  };
}

export function samePot(one: MoneyLeft, other: MoneyLeft): boolean {
  return one.resource === other.resource && one.pot === other.pot;
}

export function withLeft(report: Report, left: MoneyLeft): Report {
  return { ...report, left: [...report.left.filter((each) => !samePot(each, left)), left] };
}
