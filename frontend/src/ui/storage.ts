import { useMemo, useState, useSyncExternalStore } from "react";

/** A value that outlives a reload and is shared by a browser's tabs. */
export interface Stored<Value> {
  get: () => Value;
  set: (value: Value) => void;
  subscribe: (listener: () => void) => () => void;
  /** False while the browser would not store the latest value. */
  isKept: () => boolean;
}

export type KeyValueStorage = Pick<Storage, "getItem" | "setItem" | "removeItem">;

const PREFIX = "coreband.";

/** Where a browser refuses storage, or it is full, the value lasts as long as the page. */
export function stored<Value>(
  name: string,
  blank: Value,
  storage: () => KeyValueStorage = () => localStorage,
): Stored<Value> {
  const key = PREFIX + name;
  const listeners = new Set<() => void>();
  let text: string | null = null;
  let value = blank;
  let kept = true;
  return {
    isKept: () => kept,
    get() {
      try {
        const latest = storage().getItem(key);
        if (latest !== text) [text, value] = [latest, latest ? JSON.parse(latest) : blank];
      } catch {
        // The value in memory stands.
      }
      return value;
    },
    set(next) {
      value = next;
      try {
        const written = next === blank ? null : JSON.stringify(next);
        if (written === null) storage().removeItem(key);
        else storage().setItem(key, written);
        [text, kept] = [written, true];
      } catch {
        kept = false;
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

/** What follows `start` in the name of each stored value that begins with it. */
export function storedNames(start: string): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start));
    return keys.map((key) => key.slice((PREFIX + start).length));
  } catch {
    return [];
  }
}

/** Like useState, but it survives a reload. */
export function useStored<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const [blank] = useState(initial);
  const store = useMemo(() => stored(name, blank), [name, blank]);
  return [useSyncExternalStore(store.subscribe, store.get), store.set];
}
