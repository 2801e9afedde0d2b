import type { SolvedPhase } from "@/api/types";
import { entriesIn } from "@/features/decision/entries";
import { PotsCards } from "@/features/decision/PotsCards";
import { useAssessment } from "@/features/decision/queries";
import { Timeline } from "@/features/decision/Timeline";
import { useDescriber } from "@/features/decision/useDescriber";
import { NameLists } from "@/features/phases/ProjectNames";
import { type Portfolio, portfolioName } from "@/model/measures";
import { hasPlans } from "@/model/plans";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { Select, Sentence } from "@/ui/inputs";
import { ErrorState } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import type { Pair } from "./queries";
import { SIDES } from "./useView";

/** The options, the timeline and the pots of portfolio A or B, in a model that has any. */
export function PlanCards({ phase, pair }: { phase: SolvedPhase; pair: Pair }) {
  const { model } = phase;
  const describer = useDescriber(phase);
  const [asked, setSide] = useSearchSetting("plan");
  const side = asked === "B" && pair.B ? "B" : "A";
  const portfolio = pair[side];
  const potted = model.resources?.some(({ pots }) => pots?.length);
  if (!portfolio || !(hasPlans(model) || potted)) return null;
  const sides = SIDES.flatMap((value) => {
    const each = pair[value];
    return each ? [{ value, label: `${value} · ${portfolioName(each)}` }] : [];
  });
  const entries = entriesIn(portfolio);
  const levels = new Map([...entries].map(([id, { option }]) => [id, { option }]));
  const withOptions = portfolio.projects.filter((id) => entries.get(id)?.option);
  return (
    <>
      <Card label="One portfolio in detail">
        <Sentence>
          <strong>In detail:</strong> portfolio{" "}
          {sides.length > 1 ? (
            <Select label="Portfolio in detail" value={side} options={sides} onChange={setSide} />
          ) : (
            portfolioName(portfolio)
          )}
        </Sentence>
        <NameLists nameOf={describer(levels)} lists={[["Options", withOptions]]} />
      </Card>
      {(potted || Boolean(model.periods?.length)) && <Funding {...{ phase, portfolio }} />}
    </>
  );
}

function Funding({ phase, portfolio }: { phase: SolvedPhase; portfolio: Portfolio }) {
  const [entries, note] = [entriesIn(portfolio), portfolioName(portfolio)];
  const check = useAssessment(useOpenSession().id, phase.number, entries);
  const [funding, working] = [check.data?.funding, check.isFetching];
  const funded = { phase, entries, funding, working, note };
  return (
    <>
      {check.error && !working && (
        <Card>
          <ErrorState
            title="Who pays could not be worked out"
            error={check.error}
            onRetry={check.refetch}
          />
        </Card>
      )}
      <Timeline {...funded} />
      <PotsCards {...funded} />
    </>
  );
}
