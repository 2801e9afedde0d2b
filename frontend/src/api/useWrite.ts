import { hashKey, type UseMutationOptions, useMutation } from "@tanstack/react-query";
import { useState } from "react";

/** The longest gap between the presses of a double click, in milliseconds. */
const DOUBLE_CLICK = 500;

/** A mutation that acts once, however it is pressed. `isPending` comes a render too late for that. */
export function useWrite<Output, Input = void>(options: UseMutationOptions<Output, Error, Input>) {
  const mutation = useMutation(options);
  const [once] = useState(actingOnce);
  const mutateAsync: typeof mutation.mutateAsync = (...call) =>
    once(call[0], () => mutation.mutateAsync(...call));
  const mutate: typeof mutation.mutate = (...call) => {
    // A failure is told by `error` and `onError`.
    mutateAsync(...call).catch(() => undefined);
  };
  return { ...mutation, mutate, mutateAsync };
}

/**
 * Ignores a call while another is under way, and one that repeats a success within a double click.
 * An ignored call never settles, so nothing follows from it: no second step, and no error.
 */
export function actingOnce() {
  let busy = false;
  let last = { key: "", until: 0 };
  return async <Output>(input: unknown, act: () => Promise<Output>): Promise<Output> => {
    const [key, now] = [hashKey([input]), performance.now()];
    if (busy || (key === last.key && now < last.until)) return new Promise(() => undefined);
    busy = true;
    try {
      const output = await act();
      last = { key, until: now + DOUBLE_CLICK };
      return output;
    } finally {
      busy = false;
    }
  };
}
