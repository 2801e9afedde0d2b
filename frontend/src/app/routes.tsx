import type { ComponentType } from "react";
import { type RouteObject, replace } from "react-router";
import { Loading } from "@/ui/states";
import { NotFound, RouteError } from "./errorPages";

/** A screen whose code is fetched when it is first visited. */
function screen<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, ComponentType>>,
  name: Name,
) {
  return { lazy: async () => ({ Component: (await load())[name] }) };
}

/** Under a session's header. SessionShell lists those that have a tab. */
const sessionScreens: RouteObject[] = [
  { index: true, loader: () => replace("workshop") },
  {
    path: "projects",
    ...screen(() => import("@/screens/projects/ProjectsScreen"), "ProjectsScreen"),
  },
  { path: "status", ...screen(() => import("@/screens/status/StatusScreen"), "StatusScreen") },
  { path: "group", ...screen(() => import("@/screens/group/GroupScreen"), "GroupScreen") },
  {
    path: "workshop",
    ...screen(() => import("@/screens/workshop/WorkshopScreen"), "WorkshopScreen"),
  },
  {
    path: "workshop/compare",
    ...screen(() => import("@/screens/workshop/compare/CompareScreen"), "CompareScreen"),
  },
  {
    path: "portfolios",
    ...screen(() => import("@/screens/portfolios/PortfoliosScreen"), "PortfoliosScreen"),
  },
  { path: "import", ...screen(() => import("@/screens/importing/ImportScreen"), "UpdateScreen") },
  {
    path: "decision",
    ...screen(() => import("@/screens/decision/DecisionScreen"), "DecisionScreen"),
  },
];

/** For a facilitator who is signed in. */
const facilitatorScreens: RouteObject[] = [
  { index: true, ...screen(() => import("@/screens/sessions/SessionsScreen"), "SessionsScreen") },
  { path: "import", ...screen(() => import("@/screens/importing/ImportScreen"), "ImportScreen") },
  { path: "account", ...screen(() => import("@/screens/account/AccountScreen"), "AccountScreen") },
  {
    path: "sessions/:sessionId/report",
    ...screen(() => import("@/screens/report/ReportScreen"), "ReportScreen"),
  },
  {
    path: "sessions/:sessionId",
    ...screen(() => import("./SessionShell"), "SessionShell"),
    children: sessionScreens,
  },
];

/** For anyone. */
const openScreens: RouteObject[] = [
  { path: "sign-in", ...screen(() => import("@/screens/account/SignInScreen"), "SignInScreen") },
  {
    path: "projector/:sessionId",
    ...screen(() => import("@/screens/projector/ProjectorScreen"), "ProjectorScreen"),
  },
  {
    path: "invitation",
    ...screen(() => import("@/screens/account/InvitationScreen"), "InvitationScreen"),
  },
];

export const routes: RouteObject[] = [
  {
    ErrorBoundary: RouteError,
    HydrateFallback: Loading,
    children: [
      { ...screen(() => import("./SignedIn"), "SignedIn"), children: facilitatorScreens },
      ...openScreens,
      { path: "*", Component: NotFound },
    ],
  },
];
