import type { Phase, Result } from "@/api/types";

/** A phase that has a result, final or not. */
export type SolvedPhase = Phase & { result: Result };
