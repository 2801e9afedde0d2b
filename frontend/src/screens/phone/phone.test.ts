import { expect, test } from "vitest";
import { roundToShow } from "@/features/rounds/queries";
import { deviceJoinedBy, secretIn } from "./devices";
import { compareFundings, standingIn } from "./OwnResult";

test("a code leads back to its seat however it is typed, and a link only as it is", () => {
  const seat = { token: "", session: "", name: "" };
  const devices = [
    { ...seat, way: { code: "K7M-4QX" } },
    { ...seat, way: { invitation: "aB" } },
  ];
  expect(secretIn("#K7M-4QX")).toEqual(devices[0]?.way);
  expect(secretIn("#invitation=aB")).toEqual(devices[1]?.way);
  expect(deviceJoinedBy(devices, { code: "k7m 4qx" })).toBe(devices[0]);
  expect(deviceJoinedBy(devices, { invitation: "ab" })).toBeUndefined();
});

test("a question to answer comes before a newer result", () => {
  const rounds = [
    { id: 1, state: "open" as const, revision: 3 },
    { id: 2, state: "revealed" as const, revision: 9 },
  ];
  expect(roundToShow(rounds, [1])?.id).toBe(1);
  expect(roundToShow(rounds, [])?.id).toBe(2);
});

test("two results are compared by status, and an estimate says what it has not proved", () => {
  const own = {
    exact: false,
    core: ["A", "C"],
    borderline: [],
    proven: ["A"],
    portfolio: [],
    too_early: false,
  };
  const pooled = { ...own, exact: true, core: ["A"], borderline: ["B", "C"] };
  expect(compareFundings(["A", "B", "C", "D"], own, pooled)).toEqual({
    differing: ["C", "B"],
    agreeing: ["A", "D"],
  });
  expect(standingIn(own, "C")).toEqual({ status: "core", proven: false });
});

test("two results that fund different options of a project differ on it", () => {
  const both = { exact: true, core: ["A", "B"], borderline: [], proven: [], portfolio: [] };
  const own = { ...both, options: { A: "gold", B: "gold" } };
  const pooled = { ...both, options: { B: "gold" } };
  expect(compareFundings(["A", "B"], own, pooled)).toEqual({ differing: ["A"], agreeing: ["B"] });
});
