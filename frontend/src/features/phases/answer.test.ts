import { expect, test } from "vitest";
import { answerOf } from "./answer";

const sizes = { core: 9, borderline: 52, exterior: 9, largest_portfolio: 1, smallest_portfolio: 1 };
const outline = {
  exact: true,
  portfolio_count: 1518,
  sizes,
  regret_share: 0.031,
  decidable: false,
  too_early: false,
  chosen_count: 0,
};

test.each([
  [{}, "52 projects to discuss: at most 3.1 % of the value is at stake"],
  [{ exact: false }, "52 projects to discuss so far: at most 3.1 % of the value is at stake"],
  [{ regret_share: 0.03101 }, "52 projects to discuss: at most 3.2 % of the value is at stake"],
  [{ exact: false, too_early: true, decidable: true }, "Too early to say"],
  [{ regret_share: 1 }, "52 projects to discuss: at most 100 % of the value is at stake"],
  [{ regret_share: 1.07 }, "52 projects to discuss: much may still be at stake"],
  [{ regret_share: null }, "52 projects to discuss"],
  [
    { regret_share: 1e-7, decidable: true },
    "You can decide now: at most 0.01 % of the value is at stake",
  ],
  [
    { regret_share: 0, decidable: true, portfolio_count: 1 },
    "You can decide now: one portfolio is left",
  ],
])("the headline of %o never understates the stake", (changed, headline) => {
  expect(answerOf({ ...outline, ...changed }).headline.replaceAll("\u00a0", " ")).toBe(headline);
});

test("the detail gives the margin of the weights, and says when it is an estimate", () => {
  expect(answerOf(outline, 20).detail).toMatch(/±20\s% of the official ones\. Exact, from 1,518/);
  expect(answerOf({ ...outline, exact: false }).detail).toContain("An estimate, from 1,518");
});

test("the stake does not claim to include what the room's choices may lose", () => {
  expect(answerOf({ ...outline, chosen_count: 9 }).detail).toContain(
    "on 9 projects. What that choice may lose comes on top. Exact",
  );
});

test("a regret above the portfolio's own value is given as a multiple of it", () => {
  expect(answerOf({ ...outline, regret_share: 1.07 }).detail).toMatch(
    /by at most 1\.1\stimes its own value, for any weights/,
  );
});
