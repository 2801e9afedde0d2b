import { useCompromise } from "@/features/rounds/compromise/queries";
import { ViewsExcerpt } from "@/features/rounds/compromise/ViewsTable";
import { doubtsInWords, leftOutInWords, lossesInWords } from "@/features/rounds/compromise/wording";
import type { Source } from "@/features/rounds/queries";
import { roundInBrief } from "@/features/rounds/wording";
import { EmptyState, Loading, LoadingOrError } from "@/ui/states";
import styles from "./stage.module.css";

const MOST = { views: 7, projects: 6 };

/** Whose weights lead where, as a facilitator's screen last had it worked out. */
export function ViewsStage({ source }: { source: Source }) {
  const { data, error, refetch } = useCompromise(source);
  if (!data) return <LoadingOrError {...{ error, refetch }} />;
  const { comparison, computing, outdated, failure } = data;
  if (!comparison && computing) return <Loading>Comparing the views…</Loading>;
  if (!comparison) {
    return (
      <EmptyState title={failure ? "The views could not be compared" : "Not compared yet"}>
        The facilitator’s Group screen{" "}
        {failure ? "says why" : "starts this when it shows the round"}.
      </EmptyState>
    );
  }
  const caveats = [...leftOutInWords(comparison), ...doubtsInWords(comparison)];
  return (
    <section className={styles.views}>
      <div>
        <p className={styles.viewsNote}>
          Whose weights lead where · Round {source.round.id} · {roundInBrief(source.round)} · phase{" "}
          {comparison.phase}
          {outdated && <b> · from before the latest change</b>}
        </p>
        <h2 className={styles.viewsAnswer}>{lossesInWords(comparison)}</h2>
      </div>
      <ViewsExcerpt comparison={comparison} most={MOST} />
      <p className={styles.viewsNote}>{caveats.join(" ")}</p>
    </section>
  );
}
