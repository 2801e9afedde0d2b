import { expect, test } from "vitest";
import { firstForm, rankingOptions, sourceOf, tagsOf } from "./sources";

const tags = tagsOf([
  { tags: { Area: "North", funded: "No", "State rank": "2" } },
  { tags: { Area: "South", funded: "Yes", "State rank": "1" } },
]);

test("the form opens on a tag that reads like a decision or a rank, and else on names", () => {
  expect(sourceOf(firstForm(tags))).toEqual({ kind: "tag", tag: "funded", value: "Yes" });
  const only = (tag: string, value: string) => firstForm(tagsOf([{ tags: { [tag]: value } }]));
  expect(sourceOf(only("Rank", "3"))).toMatchObject({ tag: "Rank", highest_first: false });
  expect(sourceOf(only("Rank", "high"))).toBeNull();
  expect(sourceOf(only("Ward", "3"))).toBeNull();
});

test("only a tag of numbers is offered as a ranking, in either direction", () => {
  const sources = rankingOptions(tags).map(({ value }) =>
    sourceOf({ ...firstForm(tags), kind: "ranking", ranking: value }),
  );
  expect(sources.slice(3)).toEqual(
    [false, true].map((highest_first) => ({
      kind: "ranking",
      by: "tag",
      tag: "State rank",
      highest_first,
      skip: true,
    })),
  );
});
