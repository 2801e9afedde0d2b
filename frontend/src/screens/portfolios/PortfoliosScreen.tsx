import type { SolvedPhase } from "@/api/types";
import { CostFitCard } from "@/features/advice/CostFitCard";
import { SweepCard } from "@/features/advice/sweep/SweepCard";
import { RequireResult } from "@/features/phases/RequireResult";
import { ValueForMoneyCard } from "@/features/valueForMoney/ValueForMoneyCard";
import { useOpenSession } from "@/shell/openSession";
import { ButtonLink } from "@/ui/Button";
import { Page } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { TOO_EARLY } from "@/ui/status";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { ComparisonCard } from "./ComparisonCard";
import { FilterCard } from "./FilterCard";
import { ListCard } from "./ListCard";
import { PlanCards } from "./PlanCards";
import { PlotCard } from "./PlotCard";
import { usePair } from "./queries";
import { useView } from "./useView";

const PURPOSE =
  "Once there are projects and criteria, this screen lists the portfolios worth considering.";

export function PortfoliosScreen() {
  const session = useOpenSession();
  const [asked] = useSearchSetting("phase");
  const title = `Portfolios · ${session.name}`;
  return (
    <RequireResult title={title} purpose={PURPOSE} number={asked ? Number(asked) : session.current}>
      {(phase) => <Portfolios key={phase.number} {...{ title, phase }} />}
    </RequireResult>
  );
}

function Portfolios({ title, phase }: { title: string; phase: SolvedPhase }) {
  const { current } = useOpenSession();
  const view = useView(phase);
  const { pair, failed } = usePair(phase, view);
  const aside = (
    <>
      {phase.result.portfolio_count > 1 && <FilterCard {...{ phase, view }} />}
      <ComparisonCard {...{ phase, pair, failed }} />
      <CostFitCard phase={phase} />
    </>
  );
  const back = (
    <ButtonLink small to=".">
      Go to the current phase
    </ButtonLink>
  );
  return (
    <Page title={title} aside={aside}>
      {phase.number !== current && (
        <Notice tone="warning" title={`You are looking at phase ${phase.number}`} actions={back}>
          The room is at phase {current}.
        </Notice>
      )}
      {phase.result.too_early && (
        <Notice tone="warning" title={TOO_EARLY}>
          These are only the first portfolios that the search has found.
        </Notice>
      )}
      <PlotCard {...{ phase, view, pair }} />
      <ListCard {...{ phase, view, pair }} />
      <PlanCards {...{ phase, pair }} />
      <ValueForMoneyCard phase={phase} />
      <SweepCard phase={phase} />
    </Page>
  );
}
