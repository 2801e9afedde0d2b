import { Undo2 } from "lucide-react";
import type { SolvedPhase } from "@/api/types";
import type { Override } from "@/features/decision/plan";
import { standingsById } from "@/model/bands";
import { type DecisionRule, RULE_NAMES } from "@/model/decisionRules";
import { labeller } from "@/model/labels";
import { IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { TextArea } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { STATUS_WORDS } from "@/ui/status";
import styles from "./decision.module.css";

export const ACTION_WORDS = { added: "Added", removed: "Removed", changed: "Changed" };

interface OverridesProps {
  phase: SolvedPhase;
  overrides: Override[];
  /** Without these two, the list is a record. */
  onReason?: (override: Override) => void;
  onTakeBack?: (projectId: string) => void;
}

interface OverridesCardProps extends OverridesProps {
  rule: DecisionRule;
  dormant?: Override[];
}

export function OverridesCard({ rule, dormant = [], ...list }: OverridesCardProps) {
  return (
    <Card title="Overrides">
      {list.overrides.length > 0 ? (
        <Overrides {...list} />
      ) : (
        <Hint>
          None: this is the {RULE_NAMES[rule]} portfolio
          {list.phase.result[rule].gap > 0 && " of those found"}.
          {list.onTakeBack && " Tick or untick a project to depart from it."}
        </Hint>
      )}
      {dormant.length > 0 && (
        <>
          <Hint>These change nothing here, and are kept for another rule or phase:</Hint>
          <Overrides {...list} overrides={dormant} />
        </>
      )}
    </Card>
  );
}

export function Overrides({ phase, overrides, onReason, onTakeBack }: OverridesProps) {
  const nameOf = labeller(phase.model.projects);
  const standings = standingsById(phase.result);
  return (
    <ul className={styles.entries}>
      {overrides.map(({ project, action, reason }) => {
        const [name, standing] = [nameOf(project), standings.get(project)];
        const contrary = action === "added" ? "exterior" : "core";
        const defies = standing?.proven && standing.status === contrary;
        return (
          <li key={project}>
            <div className={styles.entryHeading}>
              <p>
                <strong>{ACTION_WORDS[action]}</strong> {name}
                {defies && <small>, though settled as {STATUS_WORDS[contrary]}</small>}
                {!standing && <small>, which phase {phase.number} lacks</small>}
              </p>
              {onTakeBack && (
                <IconButton
                  small
                  busy={false}
                  label={`Take back the override of ${name}`}
                  onClick={() => onTakeBack(project)}
                >
                  <Undo2 />
                </IconButton>
              )}
            </div>
            {onReason ? (
              <TextArea
                className={styles.reason}
                label={`Reason for ${name}`}
                placeholder={`Why is it ${action}?`}
                rows={1}
                value={reason}
                onChange={(text) => onReason({ project, action, reason: text })}
              />
            ) : (
              <Hint className={styles.quote}>“{reason}”</Hint>
            )}
          </li>
        );
      })}
    </ul>
  );
}
