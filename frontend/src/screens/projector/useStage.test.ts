import { expect, test } from "vitest";
import { nextState, type StageState } from "./useStage";

type Rounds = Parameters<typeof nextState>[1];
type Session = Parameters<typeof nextState>[2];

const vote = {
  id: 1,
  kind: "vote",
  state: "revealed",
  revision: 2,
  phase: 1,
  pooled_phase: null,
} as const;
const recorded = { ...vote, pooled_phase: 2 };

function at(current: number, more: Partial<Session> = {}): Session {
  return { current, chosen: null, signed_off: false, ...more };
}

/** The state once the projector has reacted to each of these in turn. */
function after(start: StageState, ...steps: [Rounds, Session][]): StageState {
  let state = start;
  for (const [rounds, session] of steps) {
    while (nextState(state, rounds, session) !== state) state = nextState(state, rounds, session);
  }
  return state;
}

const voting = after({ stage: "results" }, [[vote], at(1)]);

test("a recorded vote stays up, whether the rounds or the phases arrive first", () => {
  expect(after(voting, [[vote], at(2)], [[recorded], at(2)]).stage).toBe("round");
  expect(after(voting, [[recorded], at(1)], [[recorded], at(2)]).stage).toBe("round");
});

test("any other phase shows the results, unless the room is looking at who gets what", () => {
  expect(after(voting, [[vote], at(2)]).stage).toBe("results");
  expect(after({ ...voting, stage: "groups" }, [[vote], at(2)]).stage).toBe("groups");
});

test("a draft decision replaces only a round that is over, and a signed one any view", () => {
  const [draft, signed] = [at(1, { chosen: ["A"] }), at(1, { chosen: ["A"], signed_off: true })];
  const open: Rounds = [{ ...vote, state: "open" }];
  expect(after(voting, [[vote], draft]).stage).toBe("results");
  expect(after(voting, [open, draft]).stage).toBe("round");
  expect(after(voting, [open, signed]).stage).toBe("results");
});
