import { expect, test } from "vitest";
import { dividingTags, type Findable, matcher, type ProjectQuery } from "./projectQuery";

const PROJECTS: Findable[] = [
  { id: "p1", name: "Töölö bridge", tags: { Ward: "10", Year: "2027" } },
  { id: "p2", name: "Ring road", description: "A new bridge", tags: { Ward: "9", Year: "2027" } },
  { id: "p3", options: [{ id: "g", name: "Gold" }], tags: { Year: "2027" } },
];

test.each<[ProjectQuery, string[]]>([
  [{ search: "  " }, ["p1", "p2", "p3"]],
  [{ search: "BRIDGE toolo" }, ["p1"]],
  [{ search: "bridge" }, ["p1", "p2"]],
  [{ search: "gold" }, ["p3"]],
  [{ search: "undefined" }, []],
  [{ search: "bridge", tag: ["Ward", "9"] }, ["p2"]],
  [{ search: "", tag: ["Ward", null] }, ["p3"]],
  [{ search: "", tag: ["constructor", null] }, ["p1", "p2", "p3"]],
])("%j finds %j", (query, ids) => {
  expect(PROJECTS.filter(matcher(query)).map(({ id }) => id)).toEqual(ids);
});

test("a rank of many projects is not offered as a way to group them", () => {
  const ranked = Array.from({ length: 40 }, (_, place) => ({
    id: `p${place}`,
    tags: { Rank: String(place), Ward: String(place % 31) },
  }));
  expect([...dividingTags(ranked).keys()]).toEqual(["Ward"]);
});

test("only a tag on which projects differ is offered, with numbers in their order", () => {
  expect([...dividingTags(PROJECTS)]).toEqual([["Ward", ["9", "10", null]]]);
});
