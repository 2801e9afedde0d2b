import { type Dispatch, type SetStateAction, useEffect, useState } from "react";
import { stored } from "@/ui/storage";

/** Names a set of kept values. Giving the same `owner` another `serial` discards them. */
export interface StateScope {
  owner: string;
  serial?: number;
}

type Values = Record<string, unknown>;

// Each tab has its own, since two may each have a form open. Signing out clears it.
const KEPT = stored<Record<string, { serial: number; values: Values }>>(
  "composer",
  {},
  () => sessionStorage,
);

function valuesOf(owner: string, serial: number): Values {
  const kept = KEPT.get()[owner];
  return kept?.serial === serial ? kept.values : {};
}

/**
 * Like `useState`, but a value that was set is there again after a visit to another screen or a
 * reload. It is stored as JSON, so a number that could not be read comes back from a reload blank.
 */
export function useKeptState<Value>(
  { owner, serial = 0 }: StateScope,
  name: string,
  initial: Value,
): [Value, Dispatch<SetStateAction<Value>>] {
  const [first] = useState(() => {
    const values = valuesOf(owner, serial);
    return name in values ? (values[name] as Value) : initial;
  });
  const [value, setValue] = useState(first);
  useEffect(() => {
    const values = valuesOf(owner, serial);
    if (!(name in values) && Object.is(value, first)) return;
    KEPT.set({ ...KEPT.get(), [owner]: { serial, values: { ...values, [name]: value } } });
  }, [owner, serial, name, value, first]);
  return [value, setValue];
}
