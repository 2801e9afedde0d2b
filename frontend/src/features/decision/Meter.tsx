import clsx from "clsx";
import styles from "./programme.module.css";

/** How much of some money is used. With `alarm`, the rest of the bar shows a shortfall. */
export function Meter({ used, of, alarm }: { used: number; of: number; alarm?: boolean }) {
  return (
    <span className={clsx(styles.meter, alarm && styles.lacking)}>
      <span style={{ width: `${of > 0 ? (100 * used) / of : 0}%` }} />
    </span>
  );
}
