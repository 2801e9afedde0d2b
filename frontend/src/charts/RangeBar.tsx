import styles from "./RangeBar.module.css";

/** A range on a scale from 0 to 1. The numbers belong beside it. */
export function RangeBar({ low, high }: { low: number; high: number }) {
  const [from = 0, to = 0] = [low, high]
    .map((end) => Math.min(Math.max(end, 0), 1))
    .toSorted((one, other) => one - other);
  return (
    <span className={styles.track}>
      <span style={{ left: `${from * 100}%`, right: `${(1 - to) * 100}%` }} />
    </span>
  );
}
