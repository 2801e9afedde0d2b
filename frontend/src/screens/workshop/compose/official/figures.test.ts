import { expect, test } from "vitest";
import { readBlock } from "@/ui/clipboard";
import { type Figures, figuresOf, officialProposal, paste, tagValues } from "./figures";

const criteria = ["safety", "speed", "comfort"].map((id) => ({ id, worst: 0, best: 1 }));
const tree = {
  criteria,
  objectives: [{ id: "o1", name: "Service", members: ["speed", "comfort"] }],
};
const layout = { tree, values: ["rural", "urban"] };
const blank: Figures = { ...figuresOf(null, tree), tag: "Area" };
const columns = [
  { value: "rural", weights: { o1: 40, safety: 60 } },
  { value: "urban", weights: { o1: 70, safety: 30 } },
];

const pasted = (text: string) =>
  paste(blank, layout, readBlock(text), { value: "rural", id: "o1" });
const proposed = (text: string) => officialProposal(pasted(text).figures, layout, null);

test.each([
  "40\t70\n60\t30",
  "urban\trural\n70\t40\n30\t60",
  "Safety\t60 %\t30%\nService\t40\t70\n",
  "Factor\tArea urban\tArea rural\nSafety\t30\t60\nService\t70\t40",
  "Area\tSafety\tService\nurban\t30\t70\nrural\t60\t40",
])("the block %j fills the grid", (text) => {
  expect(proposed(text)).toEqual({
    changes: [{ kind: "set_official_weights", tag: "Area", columns, percent: 10 }],
  });
});

test("pasted cells that have no place are counted", () => {
  expect(pasted("40\t70\t1\n60\t30\t\n5\t5").leftOut).toBe(3);
  expect(pasted("Service\t40\t70\nNoise\t60\t30").leftOut).toBe(2);
});

test("shares inside an objective, given once, hold in every column", () => {
  const inner = { weights: { speed: 25, comfort: 75 } };
  expect(proposed("Service\t40\t70\nsafety\t60\t30\nspeed\t25\ncomfort\t75")).toMatchObject({
    changes: [{ columns: [inner, inner] }],
  });
});

test.each([
  ["40\t70\n60", "Area urban: Fill in safety. 0 is allowed."],
  ["40\t70\nmany\t30", "Area rural: Give a number from 0 up for safety."],
  ["40\t-1\n60\t30", "Area urban: Give a number from 0 up for Service."],
  ["40\t0\n60\t0", "Area urban: The weights are all 0. One must be above that."],
  ["40\n60", "Fill in the column of a second Area."],
])("the block %j is explained, not sent", (text, needs) => {
  expect(proposed(text)).toEqual({ needs });
});

test("a new margin keeps the figures in force to their last digit", () => {
  const exact = columns.map(({ value, weights }) => ({
    value,
    weights: { ...weights, o1: weights.o1 - 0.001 },
  }));
  const inForce = { tag: "Area", columns: exact, percent: 20 };
  const figures = figuresOf(inForce, tree);
  expect(Object.values(figures.cells)).toEqual([40, 60, 70, 30]);
  expect(officialProposal(figures, layout, inForce)).toEqual({ needs: "That already applies." });
  expect(officialProposal({ ...figures, percent: 5 }, layout, inForce)).toMatchObject({
    changes: [{ columns: exact, percent: 5 }],
  });
});

test("a tag is offered only if its values differ", () => {
  const projects = ["10", "9"].map((Zone) => ({ id: Zone, tags: { Zone, Year: "2027" } }));
  expect([...tagValues({ projects })]).toEqual([["Zone", ["9", "10"]]]);
});
