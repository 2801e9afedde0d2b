import type { Resource, Schemas, SolvedPhase } from "@/api/types";
import { levelInWords, optionNames, standingsById } from "@/model/bands";
import { FIT_WORDS, fitOf, hasCostRanges } from "@/model/costs";
import { labeller, labelOf } from "@/model/labels";
import { Pending } from "@/shell/Pending";
import { useAdvice } from "@/shell/useAdvice";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount, formatList } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { ProjectTable } from "@/ui/ProjectTable";
import { StatusBadge } from "@/ui/StatusBadge";
import { TOO_EARLY } from "@/ui/status";
import type { Column } from "@/ui/Table";
import { useBranch } from "./actions";
import styles from "./advice.module.css";

const HEADERS = { low: "Low", middle: "Middle", high: "High" };

/** Which statuses hang on the end of the cost ranges that must fit. Nothing where costs are certain. */
export function CostFitCard({ phase }: { phase: SolvedPhase }) {
  const ranged = (phase.model.resources ?? []).filter((each) => hasCostRanges(phase.model, each));
  const wanted = ranged.length > 0 && phase.state === "done";
  const asking = useAdvice(phase, wanted ? { kind: "cost_fits" } : null);
  if (!wanted) return null;
  const fits = asking.answer;
  const counting = ranged.map(
    (each) =>
      `the ${FIT_WORDS[fitOf(each)]} of ${ranged.length > 1 ? labelOf(each) : "each range"}`,
  );
  return (
    <Card title="Uncertain costs" note={fits?.exact === false && "estimate"}>
      <div>
        <p>Portfolios must fit at {formatList(counting)}.</p>
        {fits && <p>{dependence(fits)}</p>}
      </div>
      {!fits && <Pending what="comparing the ends" asking={asking} />}
      {fits && fits.dependent.length > 0 && <Statuses {...{ phase, fits }} />}
      {fits?.cases.map(
        ({ fit, result, conflict, limit }) =>
          !result && (
            <Hint key={fit}>
              At the {FIT_WORDS[fit]}: {conflict ?? limit}
            </Hint>
          ),
      )}
      {fits && ranged.length === 1 && ranged[0] && (
        <OtherEnds {...{ phase, fits }} resource={ranged[0]} />
      )}
    </Card>
  );
}

interface FitsProps {
  phase: SolvedPhase;
  fits: Schemas["CostFits"];
}

function dependence({ cases, dependent, exact }: FitsProps["fits"]): string {
  if (dependent.length === 0 && cases.some(({ result }) => result?.too_early))
    return "It is too early to say whether a status depends on that choice.";
  if (dependent.length === 0)
    return `No status ${exact ? "depends" : "was found to depend"} on that choice.`;
  const count = formatCount(dependent.length, "status depends", "statuses depend");
  return `${exact ? "" : "By this estimate, "}${count} on that choice.`;
}

function Statuses({ phase, fits }: FitsProps) {
  const columns = fits.cases.flatMap(({ fit, result }): Column<string>[] => {
    if (!result) return [];
    const standings = standingsById(result);
    const cell = (id: string) => {
      const standing = standings.get(id);
      const names = optionNames(phase.model.projects.find((each) => each.id === id) ?? {});
      const level = standing && levelInWords(standing, names);
      return (
        <>
          {standing ? <StatusBadge {...standing} /> : <Hint>{TOO_EARLY}</Hint>}
          {level && <Hint>{level}</Hint>}
        </>
      );
    };
    return [{ key: fit, header: HEADERS[fit], cell }];
  });
  return (
    <div className={styles.small}>
      <ProjectTable
        projects={phase.model.projects}
        label="Statuses at each end of the costs"
        columns={[
          { key: "name", header: "Project", cell: labeller(phase.model.projects) },
          ...columns,
        ]}
        rows={fits.dependent}
        rowKey={(id) => id}
        maxHeight="16rem"
      />
    </div>
  );
}

function OtherEnds({ phase, fits, resource }: FitsProps & { resource: Resource }) {
  const branch = useBranch(phase.number);
  const others = fits.cases.filter(({ fit, result }) => result && fit !== fitOf(resource));
  if (!branch || others.length === 0) return null;
  return (
    <Row>
      {others.map(({ fit }) => (
        <Button
          key={fit}
          small
          onClick={() =>
            branch(
              { kind: "put_resource", resource: { ...resource, fit } },
              `Costs at their ${FIT_WORDS[fit]}`,
            )
          }
        >
          Try the {FIT_WORDS[fit]}
        </Button>
      ))}
    </Row>
  );
}
