import { QueryClient } from "@tanstack/react-query";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fakeBrowser } from "@/ui/fakeBrowser";
import { BLANK_SHEET, commentIn, scoreIn, withEdit } from "./sheet";
import {
  type AnswerTarget,
  endsInRefusal,
  type Given,
  nextSequence,
  openAnswers,
} from "./useAnswers";

beforeEach(() => {
  vi.useFakeTimers();
  fakeBrowser();
});
afterEach(() => vi.useRealTimers());

function score(value: number, project = "A") {
  return { scores: { [project]: { people: value } } };
}

test("what release 0.1.0 left on a phone is sent once, with its sequence numbers", async () => {
  const given = [
    { round: 1, entry: score(3), sequence: 41 },
    { round: 2, entry: score(4), sequence: 42 },
  ];
  const letters = [given[0], { ...given[1], refusal: "Round 2 has closed." }];
  const left = JSON.stringify({ letters, lastSequence: 42, stalled: true });
  localStorage.setItem("coreband.outbox.token", left);
  const sent: Given[] = [];
  const target: AnswerTarget = {
    name: "token",
    outbox: ["token"],
    shared: false,
    read: vi.fn(),
    write: async ({ body }) => ({ sequence: sent.push(body) }),
  };
  const client = new QueryClient();
  for (const _ of ["first", "second"]) {
    openAnswers(client, target);
    await vi.runAllTimersAsync();
  }
  expect(sent).toEqual(given);
  // A save alone must not pass for the whole answer, which has not been read.
  expect(client.getQueriesData({})).toEqual([]);
});

test("numbers rise past the server's and the device's own, whatever the clock says", () => {
  const body = { round: 1, entry: score(1), sequence: 7_000 };
  const waiting = { key: "", slot: "", body, seen: null };
  const idle = { writes: [], error: null, saved: null };
  vi.setSystemTime(1_000);
  expect(nextSequence(idle, 0)).toBe(1_000);
  expect(nextSequence(idle, 5_000)).toBe(5_001);
  expect(nextSequence({ ...idle, writes: [waiting] }, 5_000)).toBe(7_001);
});

test.each(["constructor", "__proto__"])("a project may be called %s", (project) => {
  expect(commentIn(BLANK_SHEET, project)).toBe("");
  expect(scoreIn(BLANK_SHEET, project, "name")).toBeUndefined();
  expect(scoreIn(withEdit(BLANK_SHEET, score(3, project)), project, "people")).toBe(3);
});

test("a vote that came too late does not mark the next one as not saved", () => {
  const write = (round: number, sequence: number) => ({ body: { round, sequence } });
  const after = (saved: object | null) =>
    endsInRefusal({ writes: [{ ...write(2, 5), refusal: {} }], saved } as never);
  expect([null, write(1, 4), write(2, 6)].map(after)).toEqual([true, true, true]);
  expect(after(write(3, 6))).toBe(false);
});
