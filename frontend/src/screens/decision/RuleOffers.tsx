import type { SolvedPhase } from "@/api/types";
import { CostFitCard } from "@/features/advice/CostFitCard";
import { useAudit } from "@/features/audit/queries";
import { ApprovedPlanCard } from "@/features/decision/ApprovedPlanCard";
import { type EditedChoice, startChoice, startingEntries } from "@/features/decision/choice";
import { differences, entriesIn } from "@/features/decision/entries";
import { useAssessment } from "@/features/decision/queries";
import { useDescriber } from "@/features/decision/useDescriber";
import { ExportCard } from "@/features/export/ExportCard";
import { NameLists } from "@/features/phases/ProjectNames";
import { DECISION_RULES, type DecisionRule, isLarge, RULE_NAMES } from "@/model/decisionRules";
import { hasLooseStarts, type PlanEntries } from "@/model/plans";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint, Page, Row } from "@/ui/layout";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { CompromiseCard } from "./CompromiseCard";
import styles from "./decision.module.css";
import { OfferFigures } from "./Figures";
import { DecisionHelp, EstimateWarning, RegretWarning } from "./notices";

const RULES: Record<DecisionRule, { title: string; term: string; promise: string; found: string }> =
  {
    minimax_regret: {
      title: "Recommended",
      term: "minimax regret",
      promise: "Whatever the true weights and scores, it falls least far behind the best choice.",
      found: "Of the portfolios found, it risks least. One that was not found may risk less.",
    },
    maximin: {
      title: "Best worst case",
      term: "maximin",
      promise: "If the weights and scores turn out as badly as they can, it is worth the most.",
      found: "Of the portfolios found, it has the best worst case. A better one may exist.",
    },
  };

interface RuleOffersProps {
  title: string;
  phase: SolvedPhase;
  listed?: PlanEntries;
  onStart: (edited: EditedChoice) => void;
}

/** The portfolios that a decision can start from. */
export function RuleOffers({ title, phase, listed, onStart }: RuleOffersProps) {
  const safest = entriesIn(phase.result.minimax_regret);
  const { leaving, entering, changed } = differences(safest, entriesIn(phase.result.maximin));
  const own = { minimax_regret: [...leaving, ...changed], maximin: [...entering, ...changed] };
  const least = useAssessment(useOpenSession().id, phase.number, safest);
  const assessment = least.isPlaceholderData ? undefined : least.data;
  const [askedRound] = useSearchSetting("round");
  const compromise = <CompromiseCard {...{ phase, onStart }} />;
  return (
    <Page title={title} narrow>
      <div className={styles.lead}>
        <h2>
          Where does the decision start? <DecisionHelp />
        </h2>
        <Hint>
          {leaving.length + entering.length + changed.length === 0
            ? `In phase ${phase.number} both rules give the same portfolio.`
            : `Two cautious rules each give a portfolio from phase ${phase.number}.`}{" "}
          You can swap projects by hand afterwards.
        </Hint>
      </div>
      {askedRound && compromise}
      <div className={styles.offers}>
        {DECISION_RULES.map((rule) => (
          <Offer key={rule} {...{ rule, phase, onStart }} own={own[rule]} />
        ))}
      </div>
      {!askedRound && compromise}
      {listed && <ListOffer {...{ phase, listed, onStart }} />}
      {assessment && isLarge(assessment) && <RegretWarning {...{ assessment, phase }} />}
      <EstimateWarning phase={phase} />
      <ApprovedPlanCard
        phase={phase.number}
        of={DECISION_RULES}
        looseStarts={hasLooseStarts(phase.model)}
      />
      <CostFitCard phase={phase} />
      <ExportCard phase={phase.number} />
    </Page>
  );
}

type OfferProps = Omit<RuleOffersProps, "title"> & { rule: DecisionRule; own: string[] };

function Offer({ rule, phase, own, onStart }: OfferProps) {
  const entries = entriesIn(phase.result[rule]);
  const { gap } = phase.result[rule];
  const describer = useDescriber(phase);
  return (
    <Card title={RULES[rule].title} note={RULES[rule].term + (gap > 0 ? " · estimate" : "")}>
      <Hint>{RULES[rule][gap > 0 ? "found" : "promise"]}</Hint>
      <OfferFigures compared {...{ phase, entries }} />
      <NameLists nameOf={describer(entries)} lists={[["Only in this one", own]]} />
      <Row className={styles.foot}>
        <Button
          variant={rule === "minimax_regret" ? "primary" : "plain"}
          busy={false}
          onClick={() => onStart(startChoice(phase, rule))}
        >
          Start from {RULE_NAMES[rule]}
        </Button>
      </Row>
    </Card>
  );
}

function ListOffer({ phase, listed, onStart }: Omit<RuleOffersProps, "title">) {
  const edited = { ...startChoice(phase, "list"), listed };
  const entries = startingEntries(edited, phase);
  const check = useAssessment(useOpenSession().id, phase.number, entries);
  const start = (
    <Button busy={false} onClick={() => onStart(edited)}>
      Start from our list
    </Button>
  );
  return (
    <Card title="Our list" note="its own picks need no reasons" actions={start}>
      <OfferFigures compared {...{ phase, entries }} />
      {check.data?.feasible && !check.data.regret_proven && <AuditedLoss phase={phase} />}
    </Card>
  );
}

/** An assessment has a second to bound the regret, and the audit longer, so the two can differ. */
function AuditedLoss({ phase }: { phase: SolvedPhase }) {
  const audit = useAudit(phase).asking.answer;
  return (
    <Hint>
      That regret is a ceiling from a quick check.{" "}
      {audit ? `The audit searched for longer. ${audit.loss_text}` : "The audit may find less."}
    </Hint>
  );
}
