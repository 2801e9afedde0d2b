import { useMemo, useState, useSyncExternalStore } from "react";
import { stored } from "./stored";

/** Like useState, but it survives a reload. */
export function useStored<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const [blank] = useState(initial);
  const store = useMemo(() => stored(name, blank), [name, blank]);
  return [useSyncExternalStore(store.subscribe, store.get), store.set];
}
