import { expect, test } from "vitest";
import tokens from "@/ui/tokens.css?raw";
import { PALETTE } from "./palette";

test("the charts and the screens agree on the status colours", () => {
  expect(tokens).toContain(`--core: ${PALETTE.core};`);
  expect(tokens).toContain(`--borderline: ${PALETTE.borderline};`);
  expect(tokens).toContain(`--borderline-wash: ${PALETTE.borderlineWash};`);
  expect(tokens).toContain(`--exterior: ${PALETTE.exterior};`);
});
