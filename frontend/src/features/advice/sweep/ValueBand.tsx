import { scaleLinear } from "d3-scale";
import { formatNumber } from "@/ui/format";
import type { Level } from "./levels";
import styles from "./sweep.module.css";

/** From the value that a portfolio can guarantee to the most that one might reach, by budget. */
export function ValueBand({ levels }: { levels: Level[] }) {
  const points = levels.flatMap(({ value_low: low, value_high: high }, place) =>
    low === null || high === null ? [] : [{ middle: place + 0.5, low, high }],
  );
  const ends = points.flatMap(({ low, high }) => [low, high]);
  const depth = scaleLinear([Math.min(...ends), Math.max(...ends)], [100, 0]);
  const edge = (end: "low" | "high") =>
    points.map((point) => `${point.middle},${depth(point[end])}`);
  const ticks = depth.ticks(3);
  return (
    <>
      <div className={styles.valueAxis} aria-hidden>
        <span>Attainable value</span>
        {ticks.map((tick) => (
          <small key={tick} style={{ top: `${depth(tick)}%` }}>
            {formatNumber(tick)}
          </small>
        ))}
      </div>
      <svg
        className={styles.band}
        viewBox={`0 0 ${levels.length} 100`}
        preserveAspectRatio="none"
        aria-hidden
      >
        <path
          className={styles.rules}
          d={ticks.map((tick) => `M0 ${depth(tick)}h${levels.length}`).join("")}
        />
        <polygon points={[...edge("high"), ...edge("low").toReversed()].join(" ")} />
        <path
          d={points
            .map(({ middle, low, high }) => `M${middle} ${depth(low)}V${depth(high)}`)
            .join("")}
        />
      </svg>
    </>
  );
}
