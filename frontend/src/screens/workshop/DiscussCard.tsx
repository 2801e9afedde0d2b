import { useState } from "react";
import type { Project, SolvedPhase } from "@/api/types";
import { ProjectLink } from "@/features/phases/ProjectNames";
import { hasOpenLevel, optionNames, optionShares, standingsById } from "@/model/bands";
import { formatCost } from "@/model/costs";
import { costSpan, labelOf } from "@/model/labels";
import { worthNarrowing } from "@/model/scores";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCoreIndex, formatNumber } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { IndexBar } from "@/ui/StatusBadge";
import { statusWord } from "@/ui/status";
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
  const levels = phase.model.projects.flatMap((project) => {
    const standing = standings.get(project.id);
    return standing && hasOpenLevel(standing) ? [{ project, standing }] : [];
  });
  const resource = phase.model.resources?.[0];

  const link = (project: Project) => (
    <ProjectLink onClick={() => onSelect(project.id)}>{labelOf(project)}</ProjectLink>
  );
  const columns: (Column<Project> | undefined)[] = [
    {
      key: "name",
      header: "Project",
      cell: link,
    },
    resource && {
      key: "cost",
      header: labelOf(resource),
      numeric: true,
      cell: (project) => <Hint>{formatCost(costSpan(project, resource.id), resource.unit)}</Hint>,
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
        levels.length === 0 && <Hint>{nothingOpen(phase)}</Hint>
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
      {levels.length > 0 && (
        <>
          <h3 className={styles.subheading}>
            {statusWord(
              "core",
              levels.every(({ standing }) => standing.proven),
            )}
            ; level still open
          </h3>
          <Table
            label="Levels still open"
            headless
            rows={whole ? levels : levels.slice(0, SHOWN_AT_FIRST)}
            rowKey={({ project }) => project.id}
            columns={[
              {
                key: "name",
                header: "Project",
                width: "34%",
                cell: ({ project }) => link(project),
              },
              {
                key: "options",
                header: "Options",
                cell: ({ project, standing }) => (
                  <Hint>{optionShares(standing, optionNames(project), phase.result.exact)}</Hint>
                ),
              },
            ]}
          />
        </>
      )}
      {Math.max(open.length, levels.length) > SHOWN_AT_FIRST && (
        <Hint>
          <Button variant="link" onClick={() => setWhole(!whole)}>
            {whole ? "Show fewer" : `Show all ${formatNumber(open.length + levels.length)}`}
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

function nothingOpen({ result }: SolvedPhase): string {
  if (!result.exact) return "Nothing so far, but the search may have missed other portfolios.";
  return result.portfolio_count === 1
    ? "Nothing. One portfolio is left, and every project is settled."
    : `Every project is settled. The ${formatNumber(result.portfolio_count)} portfolios differ only in when projects start.`;
}
