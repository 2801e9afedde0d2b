import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, bearer, unwrap } from "@/api/client";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";

export type Grouping = Schemas["Grouping"];
export type Group = Schemas["Group"];

/** Under the session's key, since the organisation's list can change while the phase does not. */
export function useGrouping(
  session: string,
  number: number,
  body: Schemas["GroupingRequest"],
  token?: string,
) {
  return useQuery({
    queryKey: sessionKey(session, "grouping", number, body),
    queryFn: ({ signal }) => {
      const params = { path: { session, number } };
      const request = { params, body, signal, headers: bearer(token) };
      return unwrap(api.POST("/api/v1/sessions/{session}/phases/{number}/grouping", request));
    },
    placeholderData: keepPreviousData,
  });
}
