/** A session's tabs, in the order of the day. Each path is in routes.tsx. */
export const TABS = [{ path: "workshop", label: "Workshop" }];
