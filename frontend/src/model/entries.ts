import type { Rule, Statement } from "@/api/types";

const UNORDERED = new Set(["projects", "needs"]);

/** Equal for two statements or rules that say the same, whatever their ids and reasons. */
export function meaningOf(entry: Statement | Rule): string {
  const fields = Object.entries(entry)
    .filter(([field, value]) => value !== null && field !== "id" && field !== "reason")
    .map(([field, value]) => [field, normalised(field, value)]);
  return JSON.stringify(fields.toSorted());
}

function normalised(field: string, value: unknown): unknown {
  if (field === "order") return (value as unknown[]).map((tier) => [tier].flat().toSorted());
  if (Array.isArray(value)) return UNORDERED.has(field) ? value.toSorted() : value;
  return typeof value === "object" && value ? Object.entries(value).toSorted() : value;
}
