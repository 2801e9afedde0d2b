import { type ReactNode, useId } from "react";
import { useStartPhase } from "@/api/phaseActions";
import { usePreview } from "@/api/queries";
import type { Phase, Schemas } from "@/api/types";
import { RangeBar } from "@/charts/RangeBar";
import { FailureNotice } from "@/features/phases/FailureNotice";
import { PreviewBox } from "@/features/phases/PreviewBox";
import { labelOf } from "@/model/labels";
import { weighedIn } from "@/model/objectives";
import { nextPhaseNumber } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { ownValue } from "@/ui/collections";
import { formatCount, formatRange } from "@/ui/format";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "./findings.module.css";

const WORDS = {
  cover: ["Cover every view", "Nobody’s view is overruled by the others’."],
  common_ground: ["Common ground", "Only the weights that everyone accepts."],
  centre: ["Toward the centre", ""],
  span: ["The full span", "From the lowest answer to the highest."],
  without_outliers: ["Without outliers", "The span, less the answers far from the rest."],
  mean: ["The means", "From the mean of the lows to the mean of the highs."],
};

interface PoolingColumnProps {
  round: Schemas["RoundSummary"];
  base: Phase;
  option: Schemas["PoolingOption"];
  /** The option answers an earlier setting, so it may not be applied. */
  stale: boolean;
  setting: ReactNode;
  /** Where official weights differ by a tag, the value whose weights are shown. */
  tagValue?: string;
}

export function PoolingColumn(props: PoolingColumnProps) {
  const { round, base, option, stale, setting, tagValue } = props;
  const session = useOpenSession();
  const { change, effect, failure } = option;
  const { pooling = "cover" } = change;
  const [title, meaning] = WORDS[pooling === "cover" && round.kind === "scores" ? "span" : pooling];
  const preview = usePreview(session.id, base, effect && [change], round.revision);
  const starting = useStartPhase(session);
  const refusal = failure ?? starting.error ?? preview.error;
  const titleId = useId();
  return (
    <section className={styles.pooling} aria-labelledby={titleId}>
      <div>
        <h3 id={titleId}>{title}</h3>
        {setting || <Hint>{meaning}</Hint>}
      </div>
      <Stack gap={2}>
        {effect && <Effect {...{ effect, base, tagValue }} />}
        {refusal && <FailureNotice error={refusal} phase={base} />}
      </Stack>
      <Stack gap={1}>
        {effect && !preview.error && <PreviewBox {...{ base, preview }} needs={null} />}
        {preview.data?.exact === false && <Hint>Too rough to compare the poolings by.</Hint>}
      </Stack>
      <Button
        variant={pooling === "cover" && !effect?.narrows_nothing ? "primary" : "plain"}
        disabled={!effect || session.signed_off}
        busy={starting.isPending || stale}
        onClick={() => starting.mutate({ parent: base.number, changes: [change] })}
      >
        Apply as phase {nextPhaseNumber(session)}
      </Button>
    </section>
  );
}

type EffectProps = Pick<PoolingColumnProps, "base" | "tagValue"> & {
  effect: Schemas["PoolingEffect"];
};

function Effect({ effect, base, tagValue }: EffectProps) {
  const weights = effect.weights.map(({ criterion: id, min, max }) => {
    const part = weighedIn(base.model).find((each) => each.id === id);
    const factor = tagValue === undefined ? 1 : (ownValue(part?.emphasis?.factors, tagValue) ?? 1);
    return { id, name: part ? labelOf(part) : id, min: min * factor, max: max * factor };
  });
  return (
    <>
      {weights.length > 0 ? (
        <ul className={styles.weights} aria-label="Weights afterwards">
          {weights.map(({ id, name, min, max }) => (
            <li key={id}>
              <span>{name}</span>
              <small>{formatRange(min * 100, max * 100, 0)}&nbsp;%</small>
              <RangeBar low={Math.min(min, 1)} high={Math.min(max, 1)} />
            </li>
          ))}
        </ul>
      ) : (
        <p>Replaces {formatCount(effect.cells, "score")}.</p>
      )}
      {effect.notes.length > 0 && (
        <Notice
          tone={effect.widens ? "warning" : "info"}
          title={effect.widens && "This widens the ranges"}
        >
          {effect.notes.join(" ")}
        </Notice>
      )}
    </>
  );
}
