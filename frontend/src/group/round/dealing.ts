/** How many people score each project when each is dealt `share` of them: "18 or 19". */
export function answersPerProject(people: number, share: number, projects: number): string {
  const mean = (people * Math.min(share, projects)) / projects;
  return Number.isInteger(mean) ? String(mean) : `${Math.floor(mean)} or ${Math.ceil(mean)}`;
}

const COMFORTABLE_SHARE = 20;
const WANTED_ANSWERS = 3;

/** Small enough to finish, yet large enough for a few answers to each project. Null for all. */
export function suggestedShare(people: number, projects: number): number | null {
  const needed = Math.ceil((WANTED_ANSWERS * projects) / Math.max(people, 1));
  const share = Math.max(COMFORTABLE_SHARE, needed);
  return share < projects ? share : null;
}
