import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "@/api/client";
import type { Phase } from "@/api/types";
import { useOpenSession } from "@/shell/openSession";
import { useAdvice, useWasAsked } from "@/shell/useAdvice";
import { useSearchSetting } from "@/ui/useSearchSetting";

const ROBUSTNESS = { kind: "robustness" } as const;

/** The answers that the phase has kept. Nothing is asked anew until they are known. */
function useKept(phase: Phase) {
  const params = { path: { session: useOpenSession().id, number: phase.number } };
  return useQuery({
    queryKey: ["checks", params, phase.result_revision],
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/phases/{number}/checks", { params })),
    enabled: phase.state === "done",
    staleTime: 0,
  });
}

/**
 * The check of how far the official weights can move. It takes up to half a minute, so it
 * starts only on request, and then goes on whichever screen is open.
 */
export function useRobustness(phase: Phase) {
  const [askedOf, setAskedOf] = useSearchSetting("robust");
  const { data, isPending } = useKept(phase);
  const kept = data?.robustness ?? undefined;
  const possible = Boolean(phase.official_weights) && phase.state === "done";
  const wanted = useWasAsked(phase, ROBUSTNESS) || askedOf === String(phase.number);
  const request = possible && wanted && !isPending && !kept ? ROBUSTNESS : null;
  const asking = useAdvice(phase, request, { lasting: true });
  return {
    possible,
    asked: possible && (wanted || Boolean(kept)),
    asking: { ...asking, answer: kept ?? asking.answer },
    ask: () => setAskedOf(String(phase.number)),
  };
}

/**
 * The check of where the scales start. It needs no request, so leaving the screen may cancel
 * it: it starts again on return.
 */
export function useZero(phase: Phase, checkable: boolean) {
  const { data, isPending } = useKept(phase);
  const kept = data?.zero ?? undefined;
  const asking = useAdvice(phase, checkable && !isPending && !kept ? { kind: "zero" } : null);
  return { ...asking, answer: kept ?? asking.answer };
}

export type RobustnessCheck = ReturnType<typeof useRobustness>;
