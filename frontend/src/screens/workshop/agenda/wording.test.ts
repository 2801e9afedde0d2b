import { expect, test } from "vitest";
import { firstSize, lossInWords } from "./wording";

test.each([
  [0, 0, "loses nothing."],
  [0.419, 0.421, "can lose at most 4.3 % of the value. The worst loss found is 4.1 %."],
  [0.421, 0.421, "can lose at most 4.3 % of the value."],
  [
    12.5,
    23.1,
    "can lose at most 2.4 times the value. The worst loss found is 1.2 times the value.",
  ],
  [0, 0.001, "can lose at most 0.01 % of the value. No loss was found."],
])("a loss of %d to %d is rounded outwards", (found, ceiling, words) => {
  const loss = { size: 5, loss_found: found, loss_at_most: ceiling };
  const said = lossInWords({ ...loss, value: 10, exact: found === ceiling });
  expect(said.replaceAll("\u00a0", " ")).toBe(`Settling the others ${words}`);
});

test("the first size never exceeds what is open", () => {
  expect([4, 11, 52, 300].map(firstSize)).toEqual([4, 10, 20, 40]);
});
