import { expect, test } from "vitest";
import { shareRows } from "./ProjectList";

test.each([
  [8, 3, 2, [3, 2]],
  [8, 50, 0, [8, 0]],
  [8, 50, 9, [6, 2]],
  [8, 1, 9, [1, 7]],
])("%d rows are shared by %d projects and %d open levels", (rows, projects, levels, shared) => {
  expect(shareRows(rows, projects, levels)).toEqual(shared);
});
