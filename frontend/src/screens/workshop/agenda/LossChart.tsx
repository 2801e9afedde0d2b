import { scaleLinear } from "d3-scale";
import type { Schemas } from "@/api/types";
import { exceedsWhole, formatNumber } from "@/ui/format";
import { useMeasure } from "@/ui/hooks";
import styles from "./agenda.module.css";
import { boundsOf, type Loss } from "./wording";

const HEIGHT = 200;
const MARGIN = { top: 10, right: 12, bottom: 38, left: 46 };
const BOUNDS = { loss_at_most: styles.ceiling, loss_found: styles.found };
type Bound = keyof typeof BOUNDS;

interface LossChartProps {
  agenda: Schemas["Agenda"];
  onPick: (size: number) => void;
}

/** Both bounds on the loss against the agenda's size. Each size can be picked. */
export function LossChart({ agenda: { curve, value, size }, onPick }: LossChartProps) {
  const [attach, measure] = useMeasure();
  const width = measure?.width ?? 0;
  const { unit, suffix } = axisUnit(value, curve[0]?.loss_at_most ?? 0);
  const [right, foot] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const across = scaleLinear([0, curve.at(-1)?.size || 1], [MARGIN.left, right]);
  const depth = scaleLinear(
    [0, (curve[0]?.loss_at_most ?? 0) / unit || 1],
    [foot, MARGIN.top],
  ).nice(4);
  const line = (bound: Bound) =>
    curve.map((each) => `${across(each.size)},${depth(each[bound] / unit)}`);
  const between = (one: Loss, other = one) => across((one.size + other.size) / 2);
  return (
    <div ref={attach} className={styles.chart}>
      <ul aria-label="Key">
        <li className={styles.ceiling}>Guaranteed ceiling</li>
        <li className={styles.found}>Worst loss found</li>
      </ul>
      <svg width={width} height={HEIGHT} aria-hidden>
        {depth.ticks(4).map((tick) => (
          <g key={tick} transform={`translate(0 ${depth(tick)})`}>
            <line x1={MARGIN.left} x2={right} className={styles.rule} />
            <text x={MARGIN.left - 8} dy="0.35em" textAnchor="end">
              {formatNumber(tick, 4) + suffix}
            </text>
          </g>
        ))}
        {across
          .ticks(6)
          .filter(Number.isInteger)
          .map((tick) => (
            <text key={tick} x={across(tick)} y={foot + 16} textAnchor="middle">
              {tick}
            </text>
          ))}
        <text x={(MARGIN.left + right) / 2} y={HEIGHT - 4} textAnchor="middle">
          Projects to discuss
        </text>
        <polygon points={[...line("loss_at_most"), ...line("loss_found").toReversed()].join(" ")} />
        <line
          x1={across(size)}
          x2={across(size)}
          y1={MARGIN.top}
          y2={foot}
          className={styles.picked}
        />
        {(Object.keys(BOUNDS) as Bound[]).map((bound) => (
          <g key={bound} className={BOUNDS[bound]}>
            <polyline points={line(bound).join(" ")} />
            {curve.map((each) => (
              <circle
                key={each.size}
                cx={across(each.size)}
                cy={depth(each[bound] / unit)}
                r={each.size === size ? 4.5 : 2}
              />
            ))}
          </g>
        ))}
      </svg>
      {curve.map((each, place) => {
        const { found, ceiling } = boundsOf(each, value);
        const words = `Discuss ${each.size}: worst loss found ${found}, at most ${ceiling}`;
        const [left, end] = [between(each, curve[place - 1]), between(each, curve[place + 1])];
        return (
          <button
            key={each.size}
            type="button"
            title={words}
            aria-label={words}
            aria-pressed={each.size === size}
            style={{ left, width: end - left, height: foot - MARGIN.top, bottom: MARGIN.bottom }}
            onClick={() => onPick(each.size)}
          />
        );
      })}
    </div>
  );
}

/** Percent of the value, multiples of it where a loss exceeds it, or plain amounts with no value. */
function axisUnit(value: number | null, greatestLoss: number) {
  if (!value) return { unit: 1, suffix: "" };
  if (exceedsWhole(greatestLoss / value)) return { unit: value, suffix: "\u00a0×" };
  return { unit: value / 100, suffix: "\u00a0%" };
}
