import type { Model } from "@/api/types";
import { describer, type Entries } from "./entries";
import { useMarkedWork } from "./queries";

/** The `describer` of a phase, which knows what work has begun. */
export function useDescriber({ number, model }: { number: number; model: Model }) {
  const begun = useMarkedWork(number);
  return (to: Entries, from?: Entries) => describer(model, begun, to, from);
}
