import { afterEach, beforeEach, expect, test, vi } from "vitest";
import type { Plan } from "@/features/decision/plan";
import { Autosave } from "./autosave";

const LATENCY = 100;

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function noting(note: string): Plan {
  return { phase: 1, rule: "maximin", overrides: [], note };
}

function setUp() {
  const server = { revision: 0, notes: [] as (string | null)[] };
  const autosave = new Autosave(async ({ note }, revision) => {
    await new Promise((resolve) => setTimeout(resolve, LATENCY));
    if (revision !== server.revision) throw new Error("stale");
    server.notes.push(note);
    return ++server.revision;
  });
  return { server, autosave };
}

test("edits made during a save follow it as one", async () => {
  const { server, autosave } = setUp();
  autosave.edit(noting("one"), 0);
  await vi.advanceTimersByTimeAsync(LATENCY / 2);
  autosave.edit(noting("two"), 0);
  autosave.edit(noting("three"), 0);
  await vi.runAllTimersAsync();
  expect(server.notes).toEqual(["one", "three"]);
  expect(autosave.snapshot()).toMatchObject({ saved: true, revision: 2 });
});

test("typing on never overwrites what someone saved after it began", async () => {
  const { server, autosave } = setUp();
  autosave.edit(noting("min"), 0, 500);
  server.revision = 1;
  autosave.edit(noting("mine"), 1, 500);
  await vi.runAllTimersAsync();
  expect(server.notes).toEqual([]);
  expect(autosave.snapshot()).toMatchObject({ plan: noting("mine"), error: new Error("stale") });

  autosave.overwrite(1);
  await vi.runAllTimersAsync();
  expect(server.notes).toEqual(["mine"]);
});

test("an edit made after seeing someone else's is saved over it", async () => {
  const { server, autosave } = setUp();
  autosave.edit(noting("before"), 0);
  await vi.runAllTimersAsync();
  server.revision = 5;
  autosave.edit(noting("after"), 5);
  await vi.runAllTimersAsync();
  expect(server.notes).toEqual(["before", "after"]);
});

test("a discarded edit is never sent", async () => {
  const { server, autosave } = setUp();
  autosave.edit(noting("never"), 0, 500);
  autosave.discard();
  await vi.runAllTimersAsync();
  expect(server.notes).toEqual([]);
});
