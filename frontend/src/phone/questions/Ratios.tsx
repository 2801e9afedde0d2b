import { useState } from "react";
import { NumberInput, Sentence } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Fold } from "../Fold";
import styles from "./questions.module.css";
import { type Ranking, type Ratio, ratioFlaw } from "./ranking";

const UNSAID: Ratio = { min: null, max: null };

interface RatiosProps {
  ranking: Ranking;
  nameOf: (id: string) => string;
  onChange: (part: Pick<Ranking, "ratios">) => void;
}

/** How much more each ranked criterion is worth than the next. */
export function Ratios({ ranking: { order, ratios }, nameOf, onChange }: RatiosProps) {
  const [begun] = useState(ratios.length > 0);
  return (
    <Fold title="Say how much more (optional)" open={begun}>
      <Hint>Fill in either end, or both.</Hint>
      {order.slice(1).map((to, position) => {
        const criterion = order[position] ?? to;
        const others = ratios.filter((ratio) => ratio.criterion !== criterion);
        return (
          <RatioSentence
            key={JSON.stringify([criterion, to])}
            upper={nameOf(criterion)}
            lower={nameOf(to)}
            ratio={ratios.find((ratio) => ratio.criterion === criterion) ?? UNSAID}
            onChange={({ min, max }) =>
              onChange({ ratios: [...others, { criterion, to, min, max }] })
            }
          />
        );
      })}
    </Fold>
  );
}

interface RatioSentenceProps {
  upper: string;
  lower: string;
  ratio: Ratio;
  onChange: (ratio: Ratio) => void;
}

function RatioSentence({ upper, lower, ratio, onChange }: RatioSentenceProps) {
  const [flawed, setFlawed] = useState<Ratio | null>(null);
  const shown = flawed ?? ratio;

  function edit(part: Partial<Ratio>) {
    const next = { ...shown, ...part };
    const holds = ratioFlaw(next, upper, lower) === null;
    setFlawed(holds ? null : next);
    onChange(holds ? next : UNSAID);
  }

  return (
    <fieldset aria-label={`${upper} against ${lower}`}>
      <Sentence>
        <b>{upper}</b> is worth{" "}
        <span className={styles.bounds}>
          <NumberInput
            placeholder="min"
            label="At least"
            value={shown.min}
            onChange={(min) => edit({ min })}
          />{" "}
          to{" "}
          <NumberInput
            placeholder="max"
            label="At most"
            value={shown.max}
            onChange={(max) => edit({ max })}
          />{" "}
          times
        </span>{" "}
        <b>{lower}</b>
      </Sentence>
      {flawed && (
        <Notice tone="error">
          {ratioFlaw(flawed, upper, lower)} Until then, only the order counts.
        </Notice>
      )}
    </fieldset>
  );
}
