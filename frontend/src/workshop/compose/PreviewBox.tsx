import clsx from "clsx";
import type { PreviewState } from "@/api/queries";
import type { Phase, Preview } from "@/api/types";
import { labeller } from "@/model/labels";
import { formatCount, formatNumber } from "@/ui/format";
import { Spinner } from "@/ui/states";
import { namesInBrief, priceInWords } from "../wording";
import styles from "./compose.module.css";

interface PreviewBoxProps {
  base: Phase;
  preview: PreviewState;
  /** What the form lacks, if anything. */
  needs: string | null;
  showsPrice?: boolean;
}

/** What a statement would leave and settle, before it is made. */
export function PreviewBox({ base, preview, needs, showsPrice }: PreviewBoxProps) {
  const { data, working } = preview;
  const idle = working ? "Working out what this would settle…" : IDLE;
  return (
    <div className={styles.preview} role="status" aria-label="Preview" aria-busy={working}>
      <div className={clsx(working && data && styles.stale)}>
        {data ? <Outcome {...{ base, showsPrice }} preview={data} /> : (needs ?? idle)}
      </div>
      {working && <Spinner />}
    </div>
  );
}

const IDLE = "Preview: what would remain and what would be settled shows here as you go.";

type OutcomeProps = Pick<PreviewBoxProps, "base" | "showsPrice"> & { preview: Preview };

function Outcome({ base, preview, showsPrice }: OutcomeProps) {
  const names = (ids: string[]) => namesInBrief(ids.map(labeller(base.model.projects)));
  const { now_core: core, now_exterior: exterior, reopened } = preview.settled;
  const before = base.outline;
  const price = showsPrice ? preview.trade_off : null;
  const displaced = price?.maximin.leaving ?? [];
  const portfolios = formatCount(preview.portfolio_count, "portfolio");
  const open = formatNumber(preview.sizes.borderline);
  return (
    <>
      <p>
        <strong>{preview.exact ? `${portfolios} would remain` : "Estimate"}</strong>
        {preview.exact && before?.exact && ` (now ${formatNumber(before.portfolio_count)})`}
        {preview.exact ? `, with ${open}` : `: about ${open}`} to discuss
        {before && ` (now ${formatNumber(before.sizes.borderline)})`}.
      </p>
      {core.length > 0 && <p>Would fund {names(core)}.</p>}
      {exterior.length > 0 && <p>Would drop {names(exterior)}.</p>}
      {reopened.length > 0 && <p>Would reopen {names(reopened)}.</p>}
      {core.length + exterior.length === 0 && (
        <p>{preview.exact ? "It would settle no project." : "None is proven settled yet."}</p>
      )}
      {displaced.length > 0 && (
        <p>It would take {names(displaced)} out of the maximin portfolio.</p>
      )}
      {price && <p>{priceInWords(price)}</p>}
    </>
  );
}
