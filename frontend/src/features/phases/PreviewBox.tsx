import clsx from "clsx";
import type { PreviewState } from "@/api/queries";
import type { Phase, Preview } from "@/api/types";
import { labeller } from "@/model/labels";
import { hasSplit } from "@/model/phases";
import { formatCount, formatNumber } from "@/ui/format";
import { Spinner } from "@/ui/states";
import styles from "./phases.module.css";
import { ResultNotices } from "./ResultNotices";
import type { OnWithdraw } from "./withdrawals";
import { namesInBrief, priceInWords, settledLabeller, sortSettlement } from "./wording";

interface PreviewBoxProps {
  base: Phase;
  preview: PreviewState;
  /** What the form lacks, if anything. */
  needs: string | null;
  showsPrice?: boolean;
  onWithdraw?: OnWithdraw;
}

/** What a statement would leave and settle, before it is made. */
export function PreviewBox({ base, preview, needs, showsPrice, onWithdraw }: PreviewBoxProps) {
  const { data, working } = preview;
  const idle = working ? "Working out what this would settle…" : IDLE;
  return (
    <>
      {data && (
        <ResultNotices
          outline={data}
          phase={base}
          except={base.outline?.notices}
          onWithdraw={onWithdraw}
        />
      )}
      <div className={styles.preview} role="status" aria-label="Preview" aria-busy={working}>
        <div className={clsx(working && data && styles.stale)}>
          {data ? <Outcome {...{ base, showsPrice }} preview={data} /> : (needs ?? idle)}
        </div>
        {working && <Spinner />}
      </div>
    </>
  );
}

const IDLE = "Click here, or change the statement, to preview what it would settle.";

type OutcomeProps = Pick<PreviewBoxProps, "base" | "showsPrice"> & { preview: Preview };

function openInWords({ exact, sizes: { borderline } }: Preview): string {
  if (borderline === 0) return `No project to discuss${exact ? "" : " so far"}`;
  return `${exact ? "" : "About "}${formatCount(borderline, "project")} to discuss`;
}

function Outcome({ base, preview, showsPrice }: OutcomeProps) {
  const names = (ids: string[]) => namesInBrief(ids.map(labeller(base.model.projects)));
  const settledName = settledLabeller(base.model, preview.settled);
  const moved = sortSettlement(preview.settled);
  const effects = {
    "Would fund": moved.core,
    "Would drop": moved.exterior,
    "Would reopen": moved.reopened,
    "Would fund, not drop,": moved.turnedCore,
    "Would drop, not fund,": moved.turnedExterior,
    "Would settle the level of": moved.levels,
    "Would reopen the level of": moved.reopenedLevels,
  };
  const before = hasSplit(base) ? base.outline : null;
  const price = showsPrice ? preview.trade_off : null;
  const displaced = price?.maximin.leaving ?? [];
  const changed = price?.maximin.changed ?? [];
  const remaining = `${formatCount(preview.portfolio_count, "portfolio")} would remain`;
  const roughly = before?.exact ? "" : "about\u00a0";
  const now = (count: number) =>
    ` (now\u00a0${count > 0 ? roughly + formatNumber(count) : "none"})`;
  return (
    <>
      <p>
        <strong>{preview.exact ? remaining : "A quick estimate"}</strong>
        {preview.exact && before?.exact && now(before.portfolio_count)}
      </p>
      {preview.too_early ? (
        <p>It is too early to say how many projects would be left to discuss.</p>
      ) : (
        <p>
          {openInWords(preview)}
          {before && now(before.sizes.borderline)}.
        </p>
      )}
      {Object.entries(effects).map(
        ([effect, ids]) =>
          ids.length > 0 && (
            <p key={effect}>
              {effect} {namesInBrief(ids.map(settledName))}.
            </p>
          ),
      )}
      {!moved.anyMoved && (
        <p>{preview.exact ? "It would settle no project." : "None is proven settled yet."}</p>
      )}
      {displaced.length > 0 && (
        <p>It would take {names(displaced)} out of the maximin portfolio.</p>
      )}
      {changed.length > 0 && (
        <p>In the maximin portfolio, it would change the option or start of {names(changed)}.</p>
      )}
      {price && <p>{priceInWords(price)}</p>}
    </>
  );
}
