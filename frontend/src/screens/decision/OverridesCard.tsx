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

export const ACTION_WORDS = { added: "Added", removed: "Removed" };

interface OverridesProps {
  phase: SolvedPhase;
  overrides: Override[];
  /** Without these two, the list is a record. */
  onReason?: (projectId: string, reason: string) => void;
  onFund?: (projectId: string, funded: boolean) => void;
}

export function OverridesCard({ rule, ...list }: OverridesProps & { rule: DecisionRule }) {
  return (
    <Card title="Overrides">
      {list.overrides.length > 0 ? (
        <Overrides {...list} />
      ) : (
        <Hint>
          None: this is the {RULE_NAMES[rule]} portfolio.
          {list.onFund && " Tick or untick a project to depart from it."}
        </Hint>
      )}
    </Card>
  );
}

export function Overrides({ phase, overrides, onReason, onFund }: OverridesProps) {
  const nameOf = labeller(phase.model.projects);
  const standings = standingsById(phase.result);
  return (
    <ul className={styles.entries}>
      {overrides.map(({ project, action, reason }) => {
        const [name, standing] = [nameOf(project), standings.get(project)];
        const settled = standing?.proven && standing.status !== "borderline" && standing.status;
        return (
          <li key={project}>
            <div className={styles.entryHeading}>
              <p>
                <strong>{ACTION_WORDS[action]}</strong> {name}
                {settled && <small>, though settled as {STATUS_WORDS[settled]}</small>}
              </p>
              {onFund && (
                <IconButton
                  small
                  label={`Take back the override of ${name}`}
                  onClick={() => onFund(project, action === "removed")}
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
                onChange={(text) => onReason(project, text)}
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
