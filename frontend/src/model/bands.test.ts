import { expect, test } from "vitest";
import type { Status } from "@/ui/status";
import { levelInWords, openOptions } from "./bands";

const option = (id: string, status: Status, proven = true) => ({
  id,
  status,
  proven,
  core_index: 0.5,
});
const level = (status: Status, ...options: ReturnType<typeof option>[]) =>
  levelInWords({ status, options }, { g: "Gold" });

test("only a funded project has a level, and an estimate does not promise it", () => {
  expect(level("core", option("b", "borderline"), option("g", "borderline"))).toBe(
    "level still open",
  );
  expect(level("core", option("b", "exterior"), option("g", "core"))).toBe("Gold");
  expect(level("core", option("g", "core", false))).toBe("Gold so far");
  expect(level("borderline", option("g", "borderline"))).toBeUndefined();
  expect(level("core")).toBeUndefined();
});

test("an option stays open until it is proven to be in no portfolio", () => {
  const options = ["a", "b", "c"].map((id) => ({ id }));
  const standings = [
    option("a", "exterior"),
    option("b", "exterior", false),
    option("c", "borderline"),
  ];
  expect(openOptions(options, { options: standings })).toEqual(options.slice(1));
  expect(openOptions(options.slice(0, 1), { options: standings })).toEqual([{ id: "a" }]);
});
