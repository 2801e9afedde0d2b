import { useId } from "react";
import type { Schemas, SolvedPhase } from "@/api/types";
import { labeller } from "@/model/labels";
import { Pending } from "@/shell/Pending";
import { useAdvice } from "@/shell/useAdvice";
import { Button } from "@/ui/Button";
import { formatCount, formatList } from "@/ui/format";
import { Hint } from "@/ui/layout";
import type { Status } from "@/ui/status";
import { useBranch } from "./actions";
import styles from "./advice.module.css";

type Explanation = Schemas["Explanation"];

const TITLES: Record<Status, string> = {
  core: "Why fund it?",
  borderline: "Why is it still open?",
  exterior: "Why not this project?",
};

/** Why a project has its status, and what would change it. */
export function Why({ phase, project }: { phase: SolvedPhase; project: string }) {
  const asking = useAdvice(phase, { kind: "explanation", project });
  const status = phase.result.projects.find(({ id }) => id === project)?.status ?? "borderline";
  const titleId = useId();
  return (
    <section className={styles.why} aria-labelledby={titleId}>
      <h3 id={titleId}>{TITLES[status]}</h3>
      {asking.answer ? (
        <Reasons phase={phase} explanation={asking.answer} />
      ) : (
        <Pending what="explaining" asking={asking} />
      )}
    </section>
  );
}

interface ReasonsProps {
  phase: SolvedPhase;
  explanation: Explanation;
}

function Reasons({ phase, explanation }: ReasonsProps) {
  const { sentences, favouring, against, forcing, status } = explanation;
  const scenarios = Object.entries({ "For it": favouring, "Against it": against });
  const way = status === "core" ? "without" : "with";
  return (
    <>
      <p>{sentences.join(" ").replaceAll(" %", "\u00a0%")}</p>
      {(favouring || against) && (
        <dl className={styles.scenarios}>
          {scenarios.map(
            ([side, scenario]) =>
              scenario && (
                <div key={side}>
                  <dt>{side}</dt>
                  <dd>
                    {scenario.text}
                    <Holdings phase={phase} title="That portfolio" projects={scenario.portfolio} />
                  </dd>
                </div>
              ),
          )}
        </dl>
      )}
      {forcing && (
        <Holdings
          phase={phase}
          title={`The least-regret portfolio ${way} it`}
          projects={forcing.portfolio}
        />
      )}
      {status === "exterior" && <Remedies {...{ phase, explanation }} />}
    </>
  );
}

function Holdings(props: { phase: SolvedPhase; title: string; projects: string[] }) {
  const { phase, title, projects } = props;
  return (
    <details className={styles.holdings}>
      <summary>
        {title} holds {formatCount(projects.length, "project")}
      </summary>
      {formatList(projects.map(labeller(phase.model.projects)))}
    </details>
  );
}

function Remedies({ phase, explanation: { remedies = [], obstacles = [] } }: ReasonsProps) {
  const branch = useBranch(phase.number);
  if (remedies.length === 0) {
    return (
      obstacles.length === 0 && (
        <Hint>No single cost cut or better score was found that would bring it in.</Hint>
      )
    );
  }
  return (
    <>
      <h4>
        {remedies.length > 1 ? "Any one of these" : "This"} would bring it into a non-dominated
        portfolio
      </h4>
      <ul className={styles.remedies}>
        {remedies.map(({ kind, target, text, change }) => (
          <li key={kind + target}>
            {text}
            {branch && (
              <Button small aria-label={`Try as a what-if: ${text}`} onClick={() => branch(change)}>
                Try as a what-if
              </Button>
            )}
          </li>
        ))}
      </ul>
    </>
  );
}
