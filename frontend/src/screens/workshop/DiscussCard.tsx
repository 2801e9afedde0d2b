import { useState } from "react";
import type { Project, SolvedPhase } from "@/api/types";
import { ProjectLink } from "@/features/phases/ProjectNames";
import { standingsById } from "@/model/bands";
import { formatCost } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { worthNarrowing } from "@/model/scores";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCoreIndex, formatNumber } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { IndexBar } from "@/ui/StatusBadge";
import { type Column, Table } from "@/ui/Table";
import type { Topic } from "./compose/Composer";
import styles from "./workshop.module.css";

const SHOWN_AT_FIRST = 8;

interface DiscussCardProps {
  phase: SolvedPhase;
  onSelect: (projectId: string) => void;
  onTopic?: (topic: Topic) => void;
}

export function DiscussCard({ phase, onSelect, onTopic }: DiscussCardProps) {
  const [whole, setWhole] = useState(false);
  const standings = standingsById(phase.result);
  const indexOf = ({ id }: Project) => standings.get(id)?.core_index ?? 0;
  const open = phase.model.projects
    .filter(({ id }) => standings.get(id)?.status === "borderline")
    .toSorted((one, other) => indexOf(other) - indexOf(one));
  const resource = phase.model.resources?.[0];

  const columns: (Column<Project> | undefined)[] = [
    {
      key: "name",
      header: "Project",
      cell: (project) => (
        <ProjectLink onClick={() => onSelect(project.id)}>{labelOf(project)}</ProjectLink>
      ),
    },
    resource && {
      key: "cost",
      header: labelOf(resource),
      numeric: true,
      cell: ({ costs }) => <Hint>{formatCost(costs?.[resource.id], resource.unit)}</Hint>,
    },
    {
      key: "index",
      header: "Core index",
      numeric: true,
      width: "34%",
      cell: (project) => (
        <span className={styles.index}>
          <IndexBar index={indexOf(project)} /> {formatCoreIndex(indexOf(project))}
        </span>
      ),
    },
  ];

  return (
    <Card title="Still to discuss" note={!phase.result.exact && "estimate"}>
      {open.length === 0 ? (
        <Hint>
          {phase.result.exact
            ? "Nothing. One portfolio is left, and every project is settled."
            : "Nothing so far, but the search may have missed other portfolios."}
        </Hint>
      ) : (
        <Table
          label="Still to discuss"
          headless
          columns={columns.filter((column) => column !== undefined)}
          rows={whole ? open : open.slice(0, SHOWN_AT_FIRST)}
          rowKey={({ id }) => id}
          maxHeight={whole ? "32rem" : undefined}
        />
      )}
      {open.length > SHOWN_AT_FIRST && (
        <Hint>
          <Button variant="link" onClick={() => setWhole(!whole)}>
            {whole ? "Show fewer" : `Show all ${formatNumber(open.length)}`}
          </Button>
        </Hint>
      )}
      {onTopic && worthNarrowing(phase).length > 0 && (
        <>
          <Hint>Narrower scores help here. For a settled project they change nothing.</Hint>
          <Row>
            <Button small onClick={() => onTopic({ kind: "score" })}>
              Narrow a score
            </Button>
            <Button small onClick={() => onTopic({ kind: "points" })}>
              Use their point estimates
            </Button>
          </Row>
        </>
      )}
    </Card>
  );
}
