import { api, unwrap } from "@/api/client";
import type { AnswerTarget } from "./useAnswers";

/** The answers that a facilitator enters for someone. */
export function answerTargetFor(account: string, session: string, participant: string) {
  const url = "/api/v1/sessions/{session}/rounds/{round}/answers/{participant}";
  const path = (round: number) => ({ session, round, participant });
  return {
    name: `for.${participant}`,
    outbox: [account, session, "group", participant],
    shared: true,
    read: (round) => unwrap(api.GET(url, { params: { path: path(round) } })),
    write({ key, body: { round, entry } }, signal) {
      const params = { path: path(round), header: { "Idempotency-Key": key } };
      return unwrap(api.PUT(url, { params, body: entry, signal }));
    },
  } satisfies AnswerTarget;
}
