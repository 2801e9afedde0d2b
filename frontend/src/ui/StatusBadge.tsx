import clsx from "clsx";
import styles from "./StatusBadge.module.css";
import { type Status, statusTerm, statusWord } from "./status";

interface StatusProps {
  status: Status;
  proven?: boolean;
  /** By the room. */
  chosen?: boolean;
}

interface BadgeProps extends StatusProps {
  /** Adds the paper's word. */
  term?: boolean;
  /** What is known of the option, as in "Fund; level still open". */
  level?: string;
}

/** A status as a shape, a colour and a word. */
export function StatusBadge({ status, proven = true, chosen, term, level }: BadgeProps) {
  return (
    <span className={styles.badge} title={statusTerm(status, proven, chosen)}>
      <StatusMark status={status} proven={proven && !chosen} />
      {statusWord(status, proven, chosen) + (level ? `; ${level}` : "")}
      {term && <span className={styles.term}> ({status})</span>}
    </span>
  );
}

/** The project's bar in small: full, half or flat, and hatched while unproven. */
function StatusMark({ status, proven = true }: StatusProps) {
  return <span className={clsx(styles.mark, styles[status], !proven && styles.unproven)} />;
}

/** A core index as a short bar. The number belongs beside it. */
export function IndexBar({ index }: { index: number }) {
  return (
    <span className={styles.track}>
      <span style={{ width: `${index * 100}%` }} />
    </span>
  );
}
