import { expect, test } from "vitest";
import { sample } from "../sheet/sample";
import { editableTargets } from "./synergyEffects";

test("a synergy can change every cost, and every criterion whose line is straight", () => {
  const scale = { worst: 0, best: 10 };
  const criteria = [
    { id: "imported", ...scale },
    { id: "edited", ...scale, curve: [] },
    { id: "bent", ...scale, curve: [{ score: 5, value: 0.8 }] },
  ];
  const targets = editableTargets(sample({ criteria }));
  expect(targets.map(({ id }) => id)).toEqual(["cost", "imported", "edited"]);
});
