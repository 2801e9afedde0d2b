import { type Dispatch, type SetStateAction, useEffect, useState } from "react";

/** Values by name, held by something that outlives the screen. */
export type KeptValues = Map<string, unknown>;

/** Like `useState`, but a value that was set is there again after a visit to another screen. */
export function useKeptState<Value>(
  kept: KeptValues,
  name: string,
  initial: Value,
): [Value, Dispatch<SetStateAction<Value>>] {
  const [first] = useState(() => (kept.has(name) ? (kept.get(name) as Value) : initial));
  const [value, setValue] = useState(first);
  useEffect(() => {
    if (kept.has(name) || !Object.is(value, first)) kept.set(name, value);
  }, [kept, name, value, first]);
  return [value, setValue];
}
