import { useMemo, useState, useSyncExternalStore } from "react";

/** A value that outlives a reload and is shared by a browser's tabs. */
export interface Stored<Value> {
  get: () => Value;
  set: (value: Value) => void;
  subscribe: (listener: () => void) => () => void;
}

type Shelf = Pick<Storage, "getItem" | "setItem">;

/** Where a browser refuses storage, or it is full, the value lasts as long as the page. */
export function stored<Value>(
  name: string,
  blank: Value,
  shelf: () => Shelf = () => localStorage,
): Stored<Value> {
  const key = `coreband.${name}`;
  const listeners = new Set<() => void>();
  let text: string | null = null;
  let value = blank;
  return {
    get() {
      try {
        const latest = shelf().getItem(key);
        if (latest !== text) [text, value] = [latest, latest ? JSON.parse(latest) : blank];
      } catch {
        // The value in memory stands.
      }
      return value;
    },
    set(next) {
      value = next;
      try {
        const written = JSON.stringify(next);
        shelf().setItem(key, written);
        text = written;
      } catch {
        // As above.
      }
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      window.addEventListener("storage", listener);
      return () => {
        listeners.delete(listener);
        window.removeEventListener("storage", listener);
      };
    },
  };
}

/** Like useState, but it survives a reload. */
export function useStored<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const [blank] = useState(initial);
  const store = useMemo(() => stored(name, blank), [name, blank]);
  return [useSyncExternalStore(store.subscribe, store.get), store.set];
}
