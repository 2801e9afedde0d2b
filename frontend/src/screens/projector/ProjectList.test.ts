import { expect, test } from "vitest";
import type { Standing } from "@/model/bands";
import { fitList } from "./ProjectList";

function kept(indexes: number[], rows: number): number[] {
  const standings = indexes.map(
    (index): Standing => ({ id: "", core_index: index, status: "borderline", proven: true }),
  );
  return fitList(standings, rows).map((standing) => standing.core_index);
}

test("a list that fits is shown whole", () => {
  expect(kept([0.1, 0.9, 0.5], 3)).toEqual([0.9, 0.5, 0.1]);
});

test("a longer list keeps the most contested projects", () => {
  expect(kept([0.01, 0.4, 0.99, 0.7], 3)).toEqual([0.7, 0.4]);
});
