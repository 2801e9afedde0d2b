import { expect, test } from "vitest";
import { weightRows } from "./weightRows";

const tree = {
  criteria: ["speed", "delay", "air"].map((id) => ({ id, worst: 0, best: 1 })),
  objectives: [{ id: "flow", members: ["speed", "delay"] }],
};

function rows(speed: number, delay: number) {
  const shifts = [
    { id: "speed", reference: 0.25, weight: speed },
    { id: "delay", reference: 0.25, weight: delay },
    { id: "air", reference: 0.5, weight: 1 - speed - delay },
  ];
  return weightRows(tree, [shifts]).map((row) => [row.part.id, row.reference, ...row.weights]);
}

test("members that keep their shares are added up in their objective", () => {
  expect(rows(0.375, 0.375)).toEqual([
    ["flow", 0.5, 0.75],
    ["air", 0.5, 0.25],
  ]);
});

test("members whose shares move are listed under it", () => {
  expect(rows(0.5, 0)).toEqual([
    ["flow", 0.5, 0.5],
    ["speed", 0.25, 0.5],
    ["delay", 0.25, 0],
    ["air", 0.5, 0.5],
  ]);
});
