import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ApiError } from "@/api/problems";
import { EMPTY_OUTBOX, type Letter, Outbox } from "./outbox";
import { BLANK_SHEET, commentIn, scoreIn, withEntry } from "./sheet";
import { stored } from "./storage";

const OFFLINE = new ApiError(0, null);
const CLOSED = new ApiError(409, { detail: "Round 1 has closed." });

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function score(value: number, project = "A") {
  return { scores: { [project]: { people: value } } };
}

/** A phone whose storage outlives each `open()`, as it does a reload. */
function phone() {
  const items = new Map<string, string>();
  const shelf = {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: items.set.bind(items),
  };
  const send = vi.fn(async (_: Letter) => {});
  const open = () =>
    new Outbox(
      stored("outbox", EMPTY_OUTBOX, () => shelf),
      send,
    );
  return { open, send, shelf, sent: () => send.mock.calls.map(([letter]) => letter) };
}

test("entries that follow fast on one cell travel as the last", async () => {
  const { open, sent } = phone();
  const outbox = open();
  outbox.put(1, score(4), 0);
  outbox.put(1, score(45), 0);
  outbox.put(1, score(7, "B"), 0);
  outbox.put(2, score(9), 0);
  await vi.runAllTimersAsync();
  expect(sent().map(({ entry }) => entry)).toEqual([score(45), score(7, "B"), score(9)]);
  expect(outbox.post.get().letters).toEqual([]);
});

test("a resend keeps its sequence number, and nothing overtakes it", async () => {
  const { open, send, sent } = phone();
  const outbox = open();
  send.mockRejectedValueOnce(OFFLINE).mockRejectedValueOnce(new ApiError(503, null));
  outbox.put(1, score(1), 0);
  outbox.put(1, score(2, "B"), 0);
  await vi.advanceTimersToNextTimerAsync();
  expect(outbox.post.get().stalled).toBe(true);
  await vi.runAllTimersAsync();
  const [first] = sent();
  expect(sent()).toEqual([first, first, first, expect.objectContaining({ entry: score(2, "B") })]);
  expect(outbox.post.get()).toMatchObject({ letters: [], stalled: false });
});

test("what waits survives a reload", async () => {
  const { open, sent } = phone();
  open().put(1, score(3), 0);
  vi.clearAllTimers();
  await open().flush();
  expect(sent()).toMatchObject([{ round: 1, entry: score(3) }]);
});

test("a change made while its cell is in flight is sent too, as the later", async () => {
  const { open, send, sent } = phone();
  const outbox = open();
  send.mockImplementationOnce(async () => outbox.put(1, score(2), 0));
  outbox.put(1, score(1), 0);
  await vi.runAllTimersAsync();
  const [earlier, later] = sent();
  expect(later?.entry).toEqual(score(2));
  expect(later?.sequence).toBeGreaterThan(earlier?.sequence ?? Number.NaN);
});

test("numbers rise past the server's and the device's own, whatever the clock says", () => {
  const { open } = phone();
  vi.setSystemTime(1_000);
  open().put(1, score(1), 5_000);
  vi.setSystemTime(10);
  open().put(1, score(2, "B"), 0);
  expect(
    open()
      .post.get()
      .letters.map(({ sequence }) => sequence),
  ).toEqual([5_001, 5_002]);
});

test("a refused entry is kept, holds nothing up, and goes again when asked", async () => {
  const { open, send, sent } = phone();
  const outbox = open();
  send.mockRejectedValueOnce(CLOSED);
  outbox.put(1, score(1), 0);
  outbox.put(2, score(2), 0);
  await vi.runAllTimersAsync();
  expect(outbox.post.get().letters).toMatchObject([{ round: 1, refusal: CLOSED.message }]);
  outbox.retryRefused(1);
  await vi.runAllTimersAsync();
  expect(sent().map(({ round }) => round)).toEqual([1, 2, 1]);
  expect(outbox.post.get().letters).toEqual([]);
});

test("two tabs lose none of each other's entries", async () => {
  const { open, sent } = phone();
  const [one, other] = [open(), open()];
  one.put(1, score(1), 0);
  other.put(1, score(2, "B"), 0);
  await one.flush();
  expect(sent().map(({ entry }) => entry)).toEqual([score(1), score(2, "B")]);
});

test("answers are sent even when the storage is full", async () => {
  const { open, shelf, sent } = phone();
  vi.spyOn(shelf, "setItem").mockImplementation(() => {
    throw new Error("full");
  });
  open().put(1, score(1), 0);
  await vi.runAllTimersAsync();
  expect(sent()).toHaveLength(1);
});

test.each(["constructor", "__proto__"])("a project may be called %s", (project) => {
  expect(commentIn(BLANK_SHEET, project)).toBe("");
  expect(scoreIn(BLANK_SHEET, project, "name")).toBeUndefined();
  expect(scoreIn(withEntry(BLANK_SHEET, score(3, project)), project, "people")).toBe(3);
});
