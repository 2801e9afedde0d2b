import clsx from "clsx";
import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { formatCost } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { formatAmount, formatNumber, formatRange, formatRounded } from "@/ui/format";
import type { SolvedPhase } from "@/workshop/solved";
import styles from "./decision.module.css";
import { spendingOn } from "./plan";
import type { Assessment } from "./queries";
import { regretFigure } from "./regret";

interface FiguresProps {
  phase: SolvedPhase;
  projects: string[];
  assessment: Assessment | null | undefined;
  /** The assessment is still that of other projects. */
  working?: boolean;
}

/** A portfolio at a glance. Its costs are added up here, so they never wait for the server. */
export function Figures({ phase: { model }, projects, assessment, working }: FiguresProps) {
  const blank = working ? "…" : "–";
  const ceiling = assessment?.regret_proven === false && <small>at most </small>;
  return (
    <dl className={styles.figures}>
      <Figure name="Projects" detail={`of ${formatNumber(model.projects.length)}`}>
        {formatNumber(projects.length)}
      </Figure>
      {model.resources?.map((resource) => {
        const { spent, left } = spendingOn(resource, model, projects);
        const margin = `${formatAmount(Math.abs(left), resource.unit)} ${left < 0 ? "over" : "left"}`;
        const [low = 0, high = 0] = (["low", "high"] as const).map(
          (fit) => spendingOn({ ...resource, fit }, model, projects).spent,
        );
        const budget = formatRounded(resource.budget, resource.unit);
        return (
          <Figure
            key={resource.id}
            name={labelOf(resource)}
            detail={left < 0 ? `${margin} budget` : `${margin} of ${budget}`}
            more={low !== high && `may cost ${formatCost([low, high], resource.unit)}`}
            alarm={left < 0}
          >
            {formatRounded(spent, resource.unit)}
          </Figure>
        );
      })}
      <Figure name="Value" detail="worst to best case" working={working}>
        {assessment ? formatRange(assessment.value_low, assessment.value_high) : blank}
      </Figure>
      <Figure
        name="Greatest regret"
        detail={assessment && regretDetail(assessment)}
        working={working}
      >
        {ceiling}
        {assessment ? regretFigure(assessment) : blank}
      </Figure>
    </dl>
  );
}

function regretDetail({ regret, regret_share: share }: Assessment): string {
  return share === null ? "in value" : `of its value, or ${formatNumber(regret)}`;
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
