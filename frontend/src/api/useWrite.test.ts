import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { actingOnce } from "./useWrite";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function button(latency: number) {
  const once = actingOnce();
  const act = vi.fn(() => new Promise((resolve) => setTimeout(resolve, latency)));
  const told = vi.fn();
  async function press(input: unknown, thenWait: number) {
    once(input, act).then(told, told);
    await vi.advanceTimersByTimeAsync(thenWait);
  }
  return { act, told, press };
}

test.each([
  { gap: 0, latency: 50 },
  { gap: 200, latency: 50 },
  { gap: 900, latency: 2_000 },
])("presses $gap ms apart act once when the answer takes $latency ms", async ({ gap, latency }) => {
  const { act, told, press } = button(latency);
  await press({ kind: "weights" }, gap);
  await press({ kind: "weights" }, 5_000);
  expect(act).toHaveBeenCalledOnce();
  expect(told).toHaveBeenCalledOnce();
});

test("another input, a later press and a press after a failure all act", async () => {
  const { act, press } = button(10);
  await press(1, 20);
  await press(2, 600);
  act.mockRejectedValueOnce(new Error("refused"));
  await press(2, 20);
  await press(2, 20);
  expect(act).toHaveBeenCalledTimes(4);
});

test("no write goes around useWrite", () => {
  const sources = import.meta.glob(["../**/*.{ts,tsx}", "!**/*.test.ts"], {
    query: "?raw",
    import: "default",
    eager: true,
  });
  const users = Object.keys(sources).filter((path) => /\buseMutation\(/.test(`${sources[path]}`));
  // These store nothing of the user's: a file to save, a compromise to compute, a sheet to preview.
  const readers = [
    "../features/export/files.ts",
    "../features/rounds/compromise/queries.ts",
    "../screens/importing/queries.ts",
  ];
  expect(users.sort()).toEqual([...readers, "./useWrite.ts"]);
});
