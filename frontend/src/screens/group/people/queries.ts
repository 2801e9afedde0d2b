import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import { useAttendance } from "@/api/live";
import { useSessionMutation } from "@/api/phaseActions";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";

/** While a room fills up, the list catches up with the live count at most this often, in ms. */
const CATCHING_UP = 400;

export function useParticipants(session: string) {
  const joined = useAttendance(session)?.participants;
  const params = { path: { session } };
  return useQuery({
    queryKey: sessionKey(session, "participants"),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/participants", { params })),
    refetchInterval: ({ state }) => {
      const listed = state.data?.filter((person) => person.joined).length;
      return listed !== undefined && listed < (joined ?? 0) && CATCHING_UP;
    },
  });
}

export function invite(session: string, body: Schemas["NewParticipant"]) {
  const params = { path: { session } };
  return unwrap(api.POST("/api/v1/sessions/{session}/participants", { params, body }));
}

export function useInvite(session: string) {
  return useSessionMutation(session, (body: Schemas["NewParticipant"]) => invite(session, body));
}
