import type { Phase } from "@/api/types";
import { useAdvice } from "@/shell/useAdvice";
import { useSearchSetting } from "@/ui/useSearchSetting";

/** It takes up to half a minute, so it waits to be asked for, in each phase anew. */
export function useRobustness(phase: Phase) {
  const [askedOf, setAskedOf] = useSearchSetting("robust");
  const possible = Boolean(phase.official_weights) && phase.state === "done";
  const asked = possible && askedOf === String(phase.number);
  const asking = useAdvice(phase, asked ? { kind: "robustness" } : null);
  return { possible, asked, asking, ask: () => setAskedOf(String(phase.number)) };
}

export type RobustnessCheck = ReturnType<typeof useRobustness>;
