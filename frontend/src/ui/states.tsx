import { CircleAlert, LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./Button";
import styles from "./states.module.css";

interface EmptyStateProps {
  title: string;
  /** The way forward. */
  action?: ReactNode;
  children?: ReactNode;
}

/** Nothing here yet: says why, and what to do. */
export function EmptyState({ title, action, children }: EmptyStateProps) {
  return (
    <div className={styles.state}>
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

/** It appears after a moment, so a quick answer causes no flicker. */
export function Loading({ children = "Loading…" }: { children?: ReactNode }) {
  return (
    <div className={`${styles.state} ${styles.late}`} role="status">
      <Spinner />
      <p>{children}</p>
    </div>
  );
}

interface ErrorStateProps {
  title?: string;
  error: Error;
  onRetry?: () => void;
  /** Another way out, beside trying again. */
  action?: ReactNode;
}

export function ErrorState({
  title = "This could not be loaded",
  error,
  ...ways
}: ErrorStateProps) {
  return (
    <div className={styles.state} role="alert">
      <CircleAlert className={styles.alarm} />
      <strong>{title}</strong>
      <p>{error.message}</p>
      {ways.onRetry && <Button onClick={() => ways.onRetry?.()}>Try again</Button>}
      {ways.action}
    </div>
  );
}

/** Stands in for a query that has no data yet: it is on its way, or it failed. */
export function LoadingOrError({ error, refetch }: { error: Error | null; refetch: () => void }) {
  return error ? <ErrorState error={error} onRetry={refetch} /> : <Loading />;
}

export function Spinner() {
  return <LoaderCircle className={styles.spinner} />;
}

/** How far some work has come, from 0 to 1. */
export function Progress({ label, fraction }: { label: string; fraction: number }) {
  return <progress className={styles.progress} aria-label={label} value={fraction} />;
}
