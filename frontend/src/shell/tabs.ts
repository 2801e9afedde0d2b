/** A session's tabs, in the order of the day. Each path is in routes.tsx. */
export const TABS = [
  { path: "projects", label: "Projects" },
  { path: "group", label: "Group" },
  { path: "workshop", label: "Workshop" },
  { path: "portfolios", label: "Portfolios" },
  { path: "decision", label: "Decision" },
];
