import type { ComponentType } from "react";
import { type RouteObject, replace } from "react-router";
import { Crashed, NotFound } from "./shell/deadEnds";
import { Waiting } from "./ui/states";

/** A screen whose code is fetched when it is first visited. */
function screen<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, ComponentType>>,
  name: Name,
) {
  return { lazy: async () => ({ Component: (await load())[name] }) };
}

/** Under a session's header. shell/tabs.ts lists those that have a tab. */
const sessionScreens: RouteObject[] = [
  { index: true, loader: () => replace("workshop") },
  { path: "projects", ...screen(() => import("./projects/ProjectsScreen"), "ProjectsScreen") },
  { path: "group", ...screen(() => import("./group/GroupScreen"), "GroupScreen") },
  { path: "workshop", ...screen(() => import("./workshop/WorkshopScreen"), "WorkshopScreen") },
  {
    path: "workshop/compare",
    ...screen(() => import("./workshop/compare/CompareScreen"), "CompareScreen"),
  },
  {
    path: "portfolios",
    ...screen(() => import("./portfolios/PortfoliosScreen"), "PortfoliosScreen"),
  },
  { path: "import", ...screen(() => import("./importing/ImportScreen"), "UpdateScreen") },
  { path: "decision", ...screen(() => import("./decision/DecisionScreen"), "DecisionScreen") },
];

/** For a facilitator who is signed in. */
const facilitatorScreens: RouteObject[] = [
  { index: true, ...screen(() => import("./sessions/SessionsScreen"), "SessionsScreen") },
  { path: "import", ...screen(() => import("./importing/ImportScreen"), "ImportScreen") },
  { path: "account", ...screen(() => import("./account/AccountScreen"), "AccountScreen") },
  {
    path: "sessions/:sessionId/report",
    ...screen(() => import("./export/ReportScreen"), "ReportScreen"),
  },
  {
    path: "sessions/:sessionId",
    ...screen(() => import("./shell/SessionShell"), "SessionShell"),
    children: sessionScreens,
  },
];

/** For anyone. */
const openScreens: RouteObject[] = [
  { path: "sign-in", ...screen(() => import("./sign-in/SignInScreen"), "SignInScreen") },
  {
    path: "projector/:sessionId",
    ...screen(() => import("./projector/ProjectorScreen"), "ProjectorScreen"),
  },
  { path: "invitation", ...screen(() => import("./account/InvitationScreen"), "InvitationScreen") },
];

export const routes: RouteObject[] = [
  {
    ErrorBoundary: Crashed,
    HydrateFallback: Waiting,
    children: [
      { ...screen(() => import("./shell/SignedIn"), "SignedIn"), children: facilitatorScreens },
      ...openScreens,
      { path: "*", Component: NotFound },
    ],
  },
];
