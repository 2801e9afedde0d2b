import { expect, test } from "vitest";
import { gapsInWords, namesInBrief, priceInWords, sortSettlement } from "./wording";

test("a long list of names ends in how many are left out", () => {
  expect(namesInBrief([..."abcd"])).toBe("a, b, c and d");
  expect(namesInBrief([..."abcde"])).toBe("a, b, c and 2 more");
});

test("a price that is not proven is called an estimate", () => {
  const price = { value_lost: 0.5, value_lost_share: 0.025, value_lost_proven: false };
  expect(priceInWords(price)).toMatch(/^The guaranteed value falls by 0.5, or 2.5\s% \(estimate\)/);
  expect(priceInWords({ ...price, value_lost: null })).toBeNull();
});

test("a rule's gap is stated only while it is open", () => {
  const maximin = { projects: [], value: 18, gap: 0 };
  const regret = { projects: [], regret: 0.4, gap: 0.1, share: 0.00312 };
  expect(gapsInWords({ maximin, minimax_regret: regret })).toEqual([
    "The recommended portfolio risks at most 0.32\u00a0% of its value; another may risk less, but not under 0.23\u00a0%.",
  ]);
  const unbounded = { projects: [], regret: 0.0951, gap: 0.0951, share: null };
  expect(gapsInWords({ maximin, minimax_regret: unbounded })).toEqual([
    "The recommended portfolio risks at most 0.096; another may risk less.",
  ]);
});

test("a project that goes from drop to fund is turned, not reopened", () => {
  const settled = { now_core: ["a", "b"], now_exterior: [], reopened: ["b", "c"] };
  expect(sortSettlement(settled)).toMatchObject({
    core: ["a"],
    turnedCore: ["b"],
    reopened: ["c"],
  });
});
