import { expect, test } from "vitest";
import { sortSettlement } from "./settlement";

test("a project that goes from drop to fund is turned, not reopened", () => {
  const settled = { now_core: ["a", "b"], now_exterior: [], reopened: ["b", "c"] };
  expect(sortSettlement(settled)).toMatchObject({
    core: ["a"],
    turnedCore: ["b"],
    reopened: ["c"],
  });
});
