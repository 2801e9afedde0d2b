import { X } from "lucide-react";
import { useSyncExternalStore } from "react";
import { IconButton } from "./Button";
import styles from "./Toasts.module.css";

let shown: string | null = null;
const listeners = new Set<() => void>();

function show(message: string | null): void {
  shown = message;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Tells of an action that failed and has no form of its own to say so in. */
export function reportFailure(error: unknown): void {
  show(error instanceof Error ? error.message : String(error));
}

/** It stays until it is dismissed: the facilitator may be facing the room. */
export function Toasts() {
  const message = useSyncExternalStore(subscribe, () => shown);
  if (message === null) return null;
  return (
    <div className={styles.toast} role="alert">
      <p>{message}</p>
      <IconButton label="Dismiss" onClick={() => show(null)}>
        <X />
      </IconButton>
    </div>
  );
}
