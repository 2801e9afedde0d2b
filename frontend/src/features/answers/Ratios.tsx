import { useEffect, useState } from "react";
import { Disclosure } from "@/ui/Disclosure";
import { type Option, Select } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "./questions.module.css";
import { clash, impliedRatio, type Ranking, type Ratio, ratioFlaw } from "./ranking";
import { SettledNumberInput } from "./SettledNumberInput";

const UNSAID: Ratio = { min: null, max: null };

interface RatiosProps {
  ranking: Ranking;
  nameOf: (id: string) => string;
  onChange: (part: Pick<Ranking, "ratios">) => void;
}

/** How much more each ranked criterion is worth than the next, or than a lower one. */
export function Ratios({ ranking: { order, ratios }, nameOf, onChange }: RatiosProps) {
  const [begun] = useState(ratios.length > 0);
  return (
    <Disclosure title="Say how much more (optional)" open={begun}>
      <Hint>Fill in either end, or both.</Hint>
      {order.slice(1).map((next, position) => {
        const criterion = order[position] ?? next;
        const others = ratios.filter((ratio) => ratio.criterion !== criterion);
        return (
          <RatioSentence
            key={JSON.stringify(order.slice(position))}
            upper={nameOf(criterion)}
            below={order.slice(position + 1).map((id) => ({ value: id, label: nameOf(id) }))}
            ratio={ratios.find((ratio) => ratio.criterion === criterion) ?? { ...UNSAID, to: next }}
            implied={(to) => impliedRatio({ order, ratios: others }, criterion, to)}
            onChange={({ to, min, max }) =>
              onChange({ ratios: [...others, { criterion, to, min, max }] })
            }
          />
        );
      })}
    </Disclosure>
  );
}

type Comparison = Ratio & { to: string };

interface RatioSentenceProps {
  upper: string;
  below: Option<string>[];
  ratio: Comparison;
  /** What the rest of the answer allows, against a criterion below. */
  implied: (to: string) => [number, number];
  onChange: (ratio: Comparison) => void;
}

function RatioSentence({ upper, below, ratio, implied, onChange }: RatioSentenceProps) {
  // A ratio that is flawed, or has no numbers yet, is not part of the answer.
  const [unsent, setUnsent] = useState<Comparison | null>(null);
  const shown = unsent ?? ratio;
  const lower = below.find(({ value }) => value === shown.to)?.label ?? shown.to;
  const flawOf = (each: Comparison) =>
    ratioFlaw(each, upper, lower) ?? clash(each, implied(each.to));
  const holds = (each: Comparison) => flawOf(each) === null && (each.min ?? each.max) !== null;
  // A change of order can make saved ratios clash. The server explains that one.
  const flaw = unsent && flawOf(unsent);

  function edit(part: Partial<Comparison>) {
    const next = { ...shown, ...part };
    setUnsent(holds(next) ? null : next);
    onChange(holds(next) ? next : { ...next, ...UNSAID });
  }

  // A ratio that clashed with another is saved as soon as that other one is changed.
  useEffect(() => {
    if (unsent && holds(unsent)) edit({});
  });

  return (
    <fieldset className={styles.ratio} aria-label={`${upper} against ${lower}`}>
      <p>
        <b>{upper}</b> is worth
      </p>
      <div className={styles.bounds}>
        <SettledNumberInput
          placeholder="min"
          label="At least"
          value={shown.min}
          onChange={(min) => edit({ min })}
        />
        to
        <SettledNumberInput
          placeholder="max"
          label="At most"
          value={shown.max}
          onChange={(max) => edit({ max })}
        />
        times as much as
      </div>
      {below.length > 1 ? (
        <Select
          label="Compared with"
          value={shown.to}
          options={below}
          onChange={(to) => edit({ to })}
        />
      ) : (
        <b>{lower}</b>
      )}
      {flaw && <Notice tone="error">{flaw} This ratio does not count yet.</Notice>}
    </fieldset>
  );
}
