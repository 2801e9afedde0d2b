import { useQuery } from "@tanstack/react-query";
import { api, bearer, unwrap } from "@/api/client";
import { useAttendance } from "@/api/live";
import { useSessionMutation } from "@/api/phaseActions";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";

export type Room = Schemas["Room"];

/** The join code and the rounds, with the counts as they are this instant. */
export function useRoom(session: string, token?: string) {
  const request = { params: { path: { session } }, headers: bearer(token) };
  const { data, error, refetch } = useQuery({
    queryKey: sessionKey(session, "room"),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/room", request)),
  });
  const live = useAttendance(session);
  if (!data) return { room: undefined, error, refetch };
  const { url, reachable } = sharedLink(data.join_url);
  const room: Room = {
    ...data,
    join_url: url,
    reachable,
    participants: live?.participants ?? data.participants,
    turnout: [...(live?.turnout ?? []), ...data.turnout],
  };
  return { room, error, refetch };
}

export function turnoutOf(room: Room, round: number): Schemas["Turnout"] {
  const nobody = { round, answered: 0, eligible: 0, asked: 0, finished: 0, cells: 0 };
  return room.turnout.find((each) => each.round === round) ?? nobody;
}

export function useEditRoom(session: string) {
  const params = { path: { session } };
  return useSessionMutation(session, (body: Schemas["RoomEdit"]) =>
    unwrap(api.PATCH("/api/v1/sessions/{session}/room", { params, body })),
  );
}

export const THIS_COMPUTER = ["localhost", "127.0.0.1", "[::1]"];

/**
 * A link from the server, as another device can follow it. A server that knows only its own
 * loopback address is evidently reached at `here`, as it is behind a proxy.
 */
export function sharedLink(link: string, here: Pick<URL, "origin"> = window.location) {
  const given = new URL(link, here.origin);
  const local = THIS_COMPUTER.includes(given.hostname);
  const url = local ? new URL(given.pathname + given.hash, here.origin) : given;
  return { url: url.href, reachable: !THIS_COMPUTER.includes(url.hostname) };
}

/** An address as someone would type it, without its scheme and its fragment. */
export function typedAddress(joinUrl: string): string {
  return joinUrl.replace(/^https?:\/\/|#.*$/g, "");
}
