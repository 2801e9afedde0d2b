import { Undo2 } from "lucide-react";
import type { SolvedPhase } from "@/api/types";
import { effectOf, type Override, type Start, startingEntries } from "@/features/decision/choice";
import type { Entries } from "@/features/decision/entries";
import { useDescriber } from "@/features/decision/useDescriber";
import { standingsById } from "@/model/bands";
import { isRule, RULE_ADJECTIVES, RULE_NAMES } from "@/model/decisionRules";
import { labeller } from "@/model/labels";
import { hasPlans } from "@/model/plans";
import { IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { TextArea } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { STATUS_WORDS } from "@/ui/status";
import styles from "./decision.module.css";

export const ACTION_WORDS = { added: "Added", removed: "Removed", changed: "Changed" };

interface OverridesProps {
  phase: SolvedPhase;
  start: Start;
  overrides: Override[];
  /** The portfolio that they lead to. Dormant ones have none. */
  entries?: Entries;
  /** Without these two, the list is read-only. */
  onReason?: (override: Override) => void;
  onUndo?: (projectId: string) => void;
}

interface OverridesCardProps extends OverridesProps {
  dormant?: Override[];
}

export function OverridesCard({ dormant = [], ...list }: OverridesCardProps) {
  const { start, phase } = list;
  const how = hasPlans(phase.model)
    ? "Tick or untick a project, or change how it is done,"
    : "Tick or untick a project";
  return (
    <Card title="Overrides">
      {list.overrides.length > 0 ? (
        <Overrides {...list} />
      ) : (
        <Hint>
          None: this is {startInWords(start, phase)}.{list.onUndo && ` ${how} to depart from it.`}
        </Hint>
      )}
      {dormant.length > 0 && (
        <>
          <Hint>These change nothing here, and are kept for another rule or phase:</Hint>
          <Overrides {...list} overrides={dormant} entries={undefined} />
        </>
      )}
    </Card>
  );
}

function startInWords({ rule }: Start, { result }: SolvedPhase): string {
  if (!isRule(rule)) return RULE_NAMES[rule];
  return `the ${RULE_ADJECTIVES[rule]} portfolio${result[rule].gap > 0 ? " of those found" : ""}`;
}

export function Overrides(props: OverridesProps) {
  const { phase, start, overrides, entries, onReason, onUndo } = props;
  const describer = useDescriber(phase);
  const nameOf = labeller(phase.model.projects);
  const standings = standingsById(phase.result);
  const recommended = startingEntries(start, phase);
  const describe = entries
    ? describer(entries, recommended)
    : describer(new Map(overrides.map((each) => [each.project, each])));
  return (
    <ul className={styles.entries}>
      {overrides.map((override) => {
        const { project, reason } = override;
        const action = entries ? effectOf(override, recommended) : override.action;
        const [name, standing] = [nameOf(project), standings.get(project)];
        const contrary = action === "added" ? "exterior" : "core";
        const defies = action !== "changed" && standing?.proven && standing.status === contrary;
        return (
          <li key={project}>
            <div className={styles.entryHeading}>
              <p>
                <strong>{ACTION_WORDS[action]}</strong> {describe(project)}
                {defies && <small>, though settled as {STATUS_WORDS[contrary]}</small>}
                {phase.model.projects.every(({ id }) => id !== project) && (
                  <small>, which phase {phase.number} lacks</small>
                )}
              </p>
              {onUndo && (
                <IconButton
                  small
                  busy={false}
                  label={`Undo the override of ${name}`}
                  onClick={() => onUndo(project)}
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
                onChange={(text) => onReason({ ...override, reason: text })}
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
