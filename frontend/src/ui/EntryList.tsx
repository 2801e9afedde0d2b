import type { ReactNode } from "react";
import styles from "./EntryList.module.css";

export interface ListEntry {
  key: string | number;
  title: ReactNode;
  detail?: ReactNode;
  action?: ReactNode;
}

/** A few things, each with a quiet second line and a button at its far end. */
export function EntryList({ label, entries }: { label: string; entries: ListEntry[] }) {
  if (entries.length === 0) return null;
  return (
    <ul className={styles.list} aria-label={label}>
      {entries.map(({ key, title, detail, action }) => (
        <li key={key}>
          <div className={styles.words}>
            {title}
            {detail && <div className={styles.detail}>{detail}</div>}
          </div>
          {action}
        </li>
      ))}
    </ul>
  );
}
