import { useState } from "react";
import type { Project, SolvedPhase } from "@/api/types";
import { BarNumber } from "@/charts/BarNumbers";
import { ProjectLink } from "@/features/phases/ProjectNames";
import { agendaOf, inAgendaOrder } from "@/model/agenda";
import {
  hasOpenLevel,
  openLevelsHeading,
  optionNames,
  optionShares,
  standingsById,
} from "@/model/bands";
import { firstCosts, isLargeProgramme, NUMBERED, toDiscuss } from "@/model/contested";
import { costInBrief } from "@/model/costs";
import { costSpan, labelOf } from "@/model/labels";
import { worthNarrowing } from "@/model/scores";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCoreIndex, formatNumber } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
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
  const { model, result } = phase;
  const filter = useProjectFilter(model.projects);
  const standings = standingsById(result);
  const projects = new Map(model.projects.map((project) => [project.id, project]));
  const agenda = agendaOf(model);
  const listed = toDiscuss(result, firstCosts(model), agenda);
  const open = listed.flatMap(({ id }) => projects.get(id) ?? []);
  const numbers = new Map(listed.map(({ id, number }) => [id, number]));
  const large = isLargeProgramme(model.projects.length);
  const atFirst = large ? NUMBERED : SHOWN_AT_FIRST;
  const kept = <Item,>(rows: Item[], idOf: (row: Item) => string) =>
    whole ? rows.filter((row) => filter.keeps(idOf(row))) : rows.slice(0, atFirst);
  const levels = inAgendaOrder(model.projects, agenda).flatMap((project) => {
    const standing = standings.get(project.id);
    return standing && hasOpenLevel(standing) ? [{ project, standing }] : [];
  });
  const resource = phase.model.resources?.[0];

  const link = (project: Project) => (
    <ProjectLink onClick={() => onSelect(project.id)}>{labelOf(project)}</ProjectLink>
  );
  const entry = (project: Project) => {
    const number = numbers.get(project.id);
    const costs = resource && costInBrief(costSpan(project, resource.id), resource.unit);
    return (
      <span className={styles.entry}>
        {large && <span className={styles.place}>{number && <BarNumber number={number} />}</span>}
        <span>
          {link(project)} <small className={large ? styles.ownLine : undefined}>{costs}</small>
        </span>
      </span>
    );
  };
  const index = ({ id }: Project) => {
    const share = standings.get(id)?.core_index ?? 0;
    return (
      <span className={styles.index}>
        {!large && <IndexBar index={share} />} {formatCoreIndex(share)}
      </span>
    );
  };
  const columns: Column<Project>[] = [
    { key: "name", header: "Project", cell: entry },
    { key: "index", header: "Core index", numeric: true, width: "1%", cell: index },
  ];
  const shownOpen = kept(open, ({ id }) => id);
  const shownLevels = kept(levels, ({ project }) => project.id);
  // A project whose level is open is Fund, so adding those would disagree with the totals.
  const showAll = levels.length > 0 ? "Show all" : `Show all ${formatNumber(open.length)}`;
  const order = agenda.length > 0 ? "in the agenda’s order" : "most at stake first";
  const notes = [open.length > 1 && order, !result.exact && "estimate"];

  return (
    <Card title="Still to discuss" note={notes.filter(Boolean).join(" · ")}>
      {whole && (
        <ProjectFilter
          filter={filter}
          count={open.length + levels.length}
          within="those to discuss"
        />
      )}
      {whole && filter.active && shownOpen.length + shownLevels.length === 0 && (
        <NoMatch filter={filter} />
      )}
      {open.length === 0 ? (
        levels.length === 0 && <Hint>{nothingOpen(phase)}</Hint>
      ) : (
        <Table
          label="Still to discuss"
          headless
          columns={columns}
          rows={shownOpen}
          rowKey={({ id }) => id}
          maxHeight={whole ? "32rem" : undefined}
        />
      )}
      {shownLevels.length > 0 && (
        <>
          <h3 className={styles.subheading}>
            {openLevelsHeading(levels.map(({ standing }) => standing))}
          </h3>
          <Table
            label="Levels still open"
            headless
            rows={shownLevels}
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
      {Math.max(open.length, levels.length) > atFirst && (
        <Hint>
          <Button variant="link" onClick={() => setWhole(!whole)}>
            {whole ? "Show fewer" : showAll}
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
