import { expect, test } from "vitest";
import type { Standing } from "./bands";
import { toDiscuss } from "./contested";

const INDEXES = { sure: 0.99, split: 0.5, dear: 0.2, funded: 1 };
const projects = Object.entries(INDEXES).map(
  ([id, index]): Standing => ({
    id,
    core_index: index,
    status: index === 1 ? "core" : "borderline",
    proven: true,
  }),
);

function order(costs: Record<string, number>): string[] {
  return toDiscuss({ projects }, new Map(Object.entries(costs)), []).map(({ id }) => id);
}

test("the money that is most in dispute comes first", () => {
  expect(order({ sure: 100, split: 10, dear: 50, funded: 900 })).toEqual(["dear", "split", "sure"]);
});

test("without costs, the most evenly split comes first", () => {
  expect(order({})).toEqual(["split", "dear", "sure"]);
});

test("an agenda sets the order and the numbers, and a late project follows it", () => {
  const listed = toDiscuss({ projects }, new Map(), ["funded", "sure", "dear"]);
  expect(listed.map(({ number, id }) => `${number} ${id}`)).toEqual([
    "2 sure",
    "3 dear",
    "4 split",
  ]);
});
