import clsx from "clsx";
import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { SolvedPhase } from "@/api/types";
import { costRangeOf, spendingOn } from "@/features/decision/choice";
import type { Entries } from "@/features/decision/entries";
import { type Assessment, useAssessment } from "@/features/decision/queries";
import { budgetOf, formatCost } from "@/model/costs";
import { regretInWords } from "@/model/decisionRules";
import { countedLabel } from "@/model/labels";
import { formatValueRange } from "@/model/measures";
import { useOpenSession } from "@/shell/openSession";
import {
  exceedsWhole,
  formatAmount,
  formatNumber,
  formatRounded,
  joinAmounts,
  numberAtMost,
  shareAtMost,
} from "@/ui/format";
import { Hint } from "@/ui/layout";
import styles from "./decision.module.css";

interface FiguresProps {
  phase: SolvedPhase;
  entries: Entries;
  assessment: Assessment | null | undefined;
  /** The assessment is still that of another portfolio. */
  working?: boolean;
  /** Puts the regret before its share. Of two portfolios, that with less regret may have the larger share. */
  compared?: boolean;
}

/** A portfolio at a glance. Its costs are added up here, so they never wait for the server. */
export function Figures({ phase, entries, assessment, working, compared }: FiguresProps) {
  const { model } = phase;
  const blank = working ? "…" : "–";
  const [regret, regretDetail] = assessment ? regretLines(assessment, compared) : [blank];
  const isCeiling = assessment?.feasible && !assessment.regret_proven;
  return (
    <dl className={styles.figures}>
      <Figure name="Projects" detail={`of ${formatNumber(model.projects.length)}`}>
        {formatNumber(entries.size)}
      </Figure>
      {model.resources?.map((resource) => {
        const { spent, left } = spendingOn(resource, model, entries);
        const margin = formatAmount(Math.abs(left), resource.unit);
        const [low, high] = costRangeOf(resource, model, entries);
        const budget = formatRounded(budgetOf(resource), resource.unit);
        return (
          <Figure
            key={resource.id}
            name={countedLabel(model, resource)}
            detail={
              left < 0
                ? `${margin} over budget`
                : joinAmounts(margin, " left of ", budget, resource.unit)
            }
            more={low !== high && `may cost ${formatCost([low, high], resource.unit)}`}
            alarm={left < 0}
          >
            {formatRounded(spent, resource.unit)}
          </Figure>
        );
      })}
      <Figure name="Value" detail="worst to best case" working={working}>
        {assessment ? formatValueRange(assessment) : blank}
      </Figure>
      <Figure
        name="Greatest regret"
        detail={regretDetail}
        more={isCeiling && !compared && "a ceiling; it may be less"}
        working={working}
      >
        {isCeiling && <small>at most </small>}
        {regret}
      </Figure>
    </dl>
  );
}

/** The large figure, and the line of detail under it. */
function regretLines(assessment: Assessment, compared?: boolean): [string, string] {
  const { feasible, regret_proven: proven, regret_share: share } = assessment;
  // Overspending buys value, so the regret would flatter a portfolio that cannot be had.
  if (!feasible) return ["–", "once it is feasible"];
  const regret = proven ? formatNumber(assessment.regret) : numberAtMost(assessment.regret);
  if (share === null) return [regret, "in value"];
  if (compared || exceedsWhole(share)) return [regret, regretInWords(assessment)];
  return [shareAtMost(share), `of its value, or ${regret}`];
}

interface FigureProps {
  name: string;
  detail: ReactNode;
  more?: ReactNode;
  alarm?: boolean;
  working?: boolean;
  children: ReactNode;
}

function Figure({ name, detail, more, alarm, working, children }: FigureProps) {
  return (
    <div className={clsx(alarm && styles.alarm)} aria-busy={working || undefined}>
      <dt>{name}</dt>
      <dd className={styles.figure}>{children}</dd>
      <dd>
        {alarm && <TriangleAlert className={styles.mark} />} {detail}
      </dd>
      {more && <dd>{more}</dd>}
    </div>
  );
}

/** The figures of a portfolio that a decision could start from. It asks for its own assessment. */
export function OfferFigures(props: Pick<FiguresProps, "phase" | "entries" | "compared">) {
  const check = useAssessment(useOpenSession().id, props.phase.number, props.entries);
  return (
    <>
      <Figures {...props} assessment={check.data} working={check.isFetching} />
      {check.error && <Hint role="alert">{check.error.message}</Hint>}
    </>
  );
}
