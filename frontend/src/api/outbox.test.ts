import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fakeBrowser } from "@/ui/fakeBrowser";
import { Outbox, openOutbox, outboxNames, sendOnlyFor, type Write } from "./outbox";
import { ApiError } from "./problems";

const OFFLINE = new ApiError(0, null);
const CLOSED = new ApiError(409, { code: "wrong_state", detail: "Round 1 has closed." });
const STALE = new ApiError(409, { code: "stale", detail: "Someone else has changed it." });

beforeEach(() => {
  vi.useFakeTimers();
  fakeBrowser();
});
afterEach(() => vi.useRealTimers());

/** A device whose storage outlives each `open()`, as it does a reload. */
function device() {
  const send = vi.fn(async (_: Write<string, number>) => {});
  const open = () => new Outbox<string, number>("outbox", send);
  const sent = () => send.mock.calls.map(([{ body, seen }]) => `${body} over ${seen}`);
  return { open, send, sent, keys: () => send.mock.calls.map(([{ key }]) => key) };
}

test("writes that follow fast on one slot travel as the last, from the first's version", async () => {
  const { open, sent } = device();
  const outbox = open();
  outbox.put("A", "min", 0, 500);
  outbox.put("A", "mine", 1, 500);
  outbox.put("B", "other", 7, 500);
  await vi.runAllTimersAsync();
  expect(sent()).toEqual(["mine over 0", "other over 7"]);
  expect(outbox.state).toMatchObject({ writes: [], saved: { body: "other" } });
});

test("a write without an answer is resent unchanged, and nothing overtakes it", async () => {
  const { open, send, sent, keys } = device();
  const outbox = open();
  send.mockRejectedValueOnce(OFFLINE).mockRejectedValueOnce(new ApiError(503, null));
  outbox.put("A", "one", 0);
  await vi.advanceTimersByTimeAsync(0);
  expect(outbox.state.error).toBe(OFFLINE);
  outbox.put("A", "two", 1);
  outbox.put("A", "three", 2);
  await vi.runAllTimersAsync();
  expect(sent()).toEqual(["one over 0", "one over 0", "one over 0", "three over 1"]);
  expect(new Set(keys()).size).toBe(2);
  expect(outbox.state).toMatchObject({ writes: [], error: null });
});

test("what waits survives a reload, with its key", async () => {
  const { open, send, sent, keys } = device();
  send.mockRejectedValueOnce(OFFLINE);
  open().put("A", "one", 0);
  await vi.advanceTimersByTimeAsync(0);
  vi.clearAllTimers();
  await open().flush();
  expect(sent()).toEqual(["one over 0", "one over 0"]);
  expect(new Set(keys()).size).toBe(1);
});

test("what is made on top of a stale write never overwrites the version that won", async () => {
  const { open, send, sent } = device();
  const outbox = open();
  send.mockRejectedValue(STALE).mockImplementationOnce(async () => {
    outbox.put("A", "two", 1);
    throw STALE;
  });
  outbox.put("A", "one", 0);
  await vi.runAllTimersAsync();
  outbox.put("A", "three", 1);
  await vi.runAllTimersAsync();
  expect(sent()).toEqual(["one over 0", "two over 0"]);
  expect(outbox.state.writes).toMatchObject([{ body: "three", refusal: { code: "stale" } }]);
});

test("a refused write is kept, holds nothing up, and goes again when asked", async () => {
  const { open, send, sent } = device();
  const outbox = open();
  send.mockRejectedValueOnce(CLOSED);
  outbox.put("A", "one", 0);
  outbox.put("B", "two", 0);
  await vi.runAllTimersAsync();
  expect(outbox.state.writes).toMatchObject([{ refusal: { detail: CLOSED.message } }]);
  await outbox.retry(({ slot }) => slot === "A");
  expect(sent()).toEqual(["one over 0", "two over 0", "one over 0"]);
  expect(outbox.state.writes).toEqual([]);
});

test("a discarded write is never sent", async () => {
  const { open, sent } = device();
  const outbox = open();
  outbox.put("A", "never", 0, 500);
  outbox.discard();
  await vi.runAllTimersAsync();
  expect(sent()).toEqual([]);
});

test("two tabs lose none of each other's writes", async () => {
  const { open, sent } = device();
  const [one, other] = [open(), open()];
  one.put("A", "one", 0, 500);
  other.put("B", "two", 0, 500);
  await one.flush();
  expect(sent()).toEqual(["one over 0", "two over 0"]);
});

test("with the storage full, a write is at risk until it is sent", async () => {
  const { open, sent } = device();
  vi.spyOn(localStorage, "setItem").mockImplementation(() => {
    throw new Error("full");
  });
  const outbox = open();
  outbox.put("A", "one", 0, 500);
  expect(outbox.atRisk).toBe(true);
  await vi.runAllTimersAsync();
  expect([sent(), outbox.atRisk]).toEqual([["one over 0"], false]);
});

test("after a lapse, a write waits for its own account to sign in", async () => {
  const { send, sent } = device();
  send.mockRejectedValueOnce(new ApiError(401, null));
  const outbox = openOutbox(["ada", "session", "decision"], send);
  await outbox.flush();
  outbox.put("A", "one", 0);
  await vi.runAllTimersAsync();
  sendOnlyFor("ben");
  await outbox.flush();
  expect([sent().length, outboxNames("ben")]).toEqual([1, []]);
  sendOnlyFor("ada");
  await outbox.flush();
  expect([sent().length, outbox.state.writes]).toEqual([2, []]);
});
