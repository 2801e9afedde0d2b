import { expect, test } from "vitest";
import { unfinishedImport } from "./unfinished";

const BYTES = Uint8Array.of(0x50, 0xe4, 0x00, 0xff);
const SOURCE = { file: new File([BYTES], "plan.csv"), encoding: "cp1250", plans: [{ pick: 3 }] };

function storageOf(room: number) {
  const items = new Map<string, string>();
  return () => ({
    getItem: (key: string) => items.get(key) ?? null,
    removeItem: (key: string) => void items.delete(key),
    setItem(key: string, text: string) {
      if (text.length > room) throw new Error("Full");
      items.set(key, text);
    },
  });
}

test("a file comes back byte for byte with its choices, and only where it was left", async () => {
  const storage = storageOf(100);
  expect(await unfinishedImport("new", storage).keep(SOURCE)).toBe(true);
  const { file, ...choices } = unfinishedImport("new", storage).read() ?? {};
  expect([file?.name, await file?.bytes()]).toEqual(["plan.csv", BYTES]);
  expect(choices).toEqual({ encoding: "cp1250", plans: [{ pick: 3 }] });
  expect(unfinishedImport("other", storage).read()).toBeNull();
});

test("a file that does not fit is reported, and leaves no older one behind", async () => {
  const unfinished = unfinishedImport("new", storageOf(100));
  await unfinished.keep(SOURCE);
  expect(await unfinished.keep({ file: new File(["x".repeat(100)], "large.csv") })).toBe(false);
  expect(unfinished.read()).toBeNull();
});
