import { expect, test } from "vitest";
import { fold } from "./folding";

function folded(count: number, leading = count, unfolded = false): string {
  const line = Array.from({ length: count }, (_, place) => ({ number: place + 1 }));
  return fold(line, leading, unfolded)
    .map(({ phase, compact }) => (compact ? `(${phase.number})` : phase.number))
    .join(" ");
}

test("the paper's four phases all show in full", () => {
  expect(folded(4)).toBe("1 2 3 4");
});

test("older phases become strips, and then fold away", () => {
  expect(folded(6)).toBe("(1) (2) (3) 4 5 6");
  expect(folded(20)).toBe("(16) (17) 18 19 20");
  expect(folded(8, 8, true)).toBe("(1) (2) (3) (4) (5) 6 7 8");
});

test("the phase that orders the projects is never folded", () => {
  expect(folded(20, 2)).toBe("2 (16) (17) 18 19 20");
});
