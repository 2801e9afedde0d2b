import { expect, test } from "vitest";
import { groupMoves } from "./moves";

test("a move to a status that is not proven is kept apart from one that is", () => {
  const move = { before: "borderline", after: "core" } as const;
  const moves = [
    { project: "sure", ...move, proven: true },
    { project: "guessed", ...move, proven: false },
    { project: "gone", before: "exterior", after: null, proven: true } as const,
  ];
  const guessed = { id: "guessed", core_index: 0.5, status: "borderline", proven: true } as const;
  const before = { projects: [guessed] };
  const after = { projects: [{ ...guessed, core_index: 1, status: move.after, proven: false }] };
  const from = { status: "borderline", proven: true };
  expect(groupMoves(moves, before, after)).toEqual([
    { from, to: { status: "core", proven: true }, projects: ["sure"] },
    { from, to: { status: "core", proven: false }, projects: ["guessed"] },
    { from: { status: "exterior", proven: true }, to: undefined, projects: ["gone"] },
  ]);
});
