import { expect, test } from "vitest";
import { sample } from "../sheet/sample";
import { describeRule } from "./ruleWording";

test("a linear rule reads as a sentence, with its signs and small factors", () => {
  const sheet = sample();
  const [one = "", other = ""] = sheet.projects.map(({ id }) => id);
  const [first, second] = sheet.projects.map(({ name }) => name);
  const terms = { [one]: 1, [other]: -0.125 };
  expect(describeRule({ kind: "linear", terms, max: 3 }, sheet)).toBe(
    `Counting funded projects, ${first} − 0.125 × ${second} comes to at most 3`,
  );
});
