import { scaleLinear } from "d3-scale";
import type { Criterion } from "@/api/types";
import { scaleFlaw } from "@/features/scales/scale";
import { formatAmount, formatPercent } from "@/ui/format";
import { NumberInput } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import styles from "../projects.module.css";
import { type BendRow, type CriterionForm, curveFlaw } from "./form";
import { RowList } from "./RowList";

const [WIDTH, HEIGHT] = [340, 130];
const [LEFT, RIGHT, TOP, BOTTOM] = [42, WIDTH - 6, 8, HEIGHT - 22];

interface CurveProps {
  form: CriterionForm;
  criterion: Criterion;
  onChange: (bends: BendRow[]) => void;
}

export function CurveEditor({ form, criterion, onChange }: CurveProps) {
  const scaled = scaleFlaw(form.scale) === null;
  const filledIn = criterion.curve?.length === form.bends.length;
  const flaw = scaled && filledIn && curveFlaw(form);
  return (
    <section className={styles.section}>
      <div className={styles.halves}>
        <Stack gap={1} style={{ alignItems: "start" }}>
          <h3>Value function</h3>
          <Hint>
            Each step from worst to best is worth the same, unless you bend the line. Bend it where
            the first steps count for more than the last, or for less.
          </Hint>
          <RowList
            noun="bend"
            rows={form.bends}
            blank={{ score: null, percent: null }}
            onChange={onChange}
          >
            {(bend, change, name) => (
              <>
                <NumberInput
                  label={`Score at ${name}`}
                  unit={criterion.unit}
                  value={bend.score}
                  onChange={(score) => change({ score })}
                />{" "}
                {criterion.unit} is worth{" "}
                <NumberInput
                  label={`Worth at ${name}`}
                  value={bend.percent}
                  onChange={(percent) => change({ percent })}
                />{" "}
                % of the best
              </>
            )}
          </RowList>
        </Stack>
        {scaled && !flaw ? (
          <CurveChart criterion={criterion} />
        ) : (
          <Hint className={styles.noCurve}>{flaw || "The line shows once both ends are set."}</Hint>
        )}
      </div>
    </section>
  );
}

/** Scores rise to the right, so the line falls where lower is better. */
function CurveChart({ criterion }: { criterion: Criterion }) {
  const { worst, best, unit, curve = [] } = criterion;
  const points = [{ score: worst, value: 0 }, ...curve, { score: best, value: 1 }];
  const [low, high] = [Math.min(worst, best), Math.max(worst, best)];
  const across = scaleLinear([low, high], [LEFT, RIGHT]);
  const up = scaleLinear([0, 1], [BOTTOM, TOP]);
  const spoken = points.map(
    ({ score, value }) => `${formatAmount(score, unit)} is worth ${formatPercent(value)}`,
  );
  return (
    <svg
      className={styles.curve}
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`Value function: ${spoken.join(", ")}`}
    >
      {[0, 0.5, 1].map((value) => (
        <g key={value} transform={`translate(0 ${up(value)})`}>
          <line x1={LEFT} x2={RIGHT} />
          <text x={LEFT - 7} dy="0.35em" textAnchor="end">
            {formatPercent(value)}
          </text>
        </g>
      ))}
      {[low, high].map((end) => (
        <text key={end} x={across(end)} y={HEIGHT - 4} textAnchor={end === low ? "start" : "end"}>
          {formatAmount(end, unit)} ({end === best ? "best" : "worst"})
        </text>
      ))}
      <polyline points={points.map(({ score, value }) => [across(score), up(value)]).join(" ")} />
      {points.map(({ score, value }) => (
        <circle key={score} cx={across(score)} cy={up(value)} r={3.5} />
      ))}
    </svg>
  );
}
