import { expect, test } from "vitest";
import { clashes, without } from "./cover";

const loaded = {
  revision: 1,
  purpose: "",
  recommendation: "",
  tag: null,
  cut_percent: 10,
  logo: null,
};

test("only a field that both have changed, and differently, is a clash", () => {
  const stored = { ...loaded, revision: 2, purpose: "Theirs", cut_percent: 5, tag: "Ward" };
  const edits = { purpose: "Mine", recommendation: "Mine", cut_percent: 5 };

  expect(clashes(edits, loaded, stored)).toEqual(["purpose"]);
  expect(without(edits, ["purpose"])).toEqual({ recommendation: "Mine", cut_percent: 5 });
});
