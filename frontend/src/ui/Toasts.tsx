import clsx from "clsx";
import { X } from "lucide-react";
import { useSyncExternalStore } from "react";
import { IconButton } from "./Button";
import styles from "./Toasts.module.css";

interface Toast {
  message: string;
  failed: boolean;
}

const NEWS_MILLISECONDS = 10_000;

let shown: Toast | null = null;
const listeners = new Set<() => void>();

function show(toast: Toast | null): void {
  shown = toast;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Tells of an action that failed and has no form of its own to say so in. */
export function reportFailure(error: unknown): void {
  show({ message: error instanceof Error ? error.message : String(error), failed: true });
}

/** Tells what an action did, where its effect may be out of sight. */
export function reportDone(message: string): void {
  const toast = { message, failed: false };
  show(toast);
  setTimeout(() => shown === toast && show(null), NEWS_MILLISECONDS);
}

/** A failure stays until it is dismissed: the facilitator may be facing the room. */
export function Toasts() {
  const toast = useSyncExternalStore(subscribe, () => shown);
  if (toast === null) return null;
  const { message, failed } = toast;
  return (
    <div className={clsx(styles.toast, !failed && styles.done)} role={failed ? "alert" : "status"}>
      <p>{message}</p>
      <IconButton label="Dismiss" onClick={() => show(null)}>
        <X />
      </IconButton>
    </div>
  );
}
