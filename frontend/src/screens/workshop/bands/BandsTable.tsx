import { useState } from "react";
import { ProjectLink } from "@/features/phases/ProjectNames";
import {
  type Band,
  type BandProject,
  indexInWords,
  levelInWords,
  standingsById,
} from "@/model/bands";
import { Button } from "@/ui/Button";
import { formatNumber } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
import type { Findable } from "@/ui/projectQuery";
import { StatusBadge } from "@/ui/StatusBadge";
import { type Column, Table } from "@/ui/Table";

const PAGE = 100;

interface BandsTableProps {
  /** In the order of the bands. */
  projects: BandProject[];
  /** The same with their tags. */
  findable: readonly Findable[];
  bands: Band[];
  leading: Band | undefined;
  onSelect: (projectId: string) => void;
}

/** The bands as numbers, the highest core index first and the latest phase first. */
export function BandsTable({ projects, findable, bands, leading, onSelect }: BandsTableProps) {
  const filter = useProjectFilter(findable);
  const [limit, setLimit] = useState(PAGE);
  const rows = projects.filter(({ id }) => filter.keeps(id)).toReversed();

  const columns: Column<BandProject>[] = [
    {
      key: "name",
      header: "Project",
      cell: ({ id, label }) => <ProjectLink onClick={() => onSelect(id)}>{label}</ProjectLink>,
    },
    ...(leading ? summaryColumns(leading) : []),
    ...bands.toReversed().flatMap(indexColumn),
  ];
  return (
    <>
      <Row spread>
        <ProjectFilter filter={filter} />
        {bands.some(({ result }) => result && !result.exact) && <Hint>≈ marks an estimate</Hint>}
      </Row>
      <Table
        wide
        label="Core index by phase"
        columns={columns}
        rows={rows.slice(0, limit)}
        rowKey={({ id }) => id}
        maxHeight="max(20rem, 100vh - 24rem)"
      />
      {rows.length === 0 && <NoMatch filter={filter} />}
      {rows.length > limit && (
        <Hint>
          The first {limit} of {formatNumber(rows.length)}.{" "}
          <Button variant="link" onClick={() => setLimit(rows.length)}>
            Show all
          </Button>
        </Hint>
      )}
    </>
  );
}

function summaryColumns({ number, result }: Band): Column<BandProject>[] {
  if (!result) return [];
  const standings = standingsById(result);
  const rules = [
    { name: "maximin", chosen: new Set(result.maximin.projects) },
    { name: "recommended", chosen: new Set(result.minimax_regret.projects) },
  ];
  const status = ({ id, options }: BandProject) => {
    const standing = standings.get(id);
    return standing && <StatusBadge {...standing} level={levelInWords(standing, options)} />;
  };
  const chosenBy = ({ id }: BandProject) => {
    const names = rules.filter(({ chosen }) => chosen.has(id)).map(({ name }) => name);
    return <Hint>{names.join(", ") || "neither"}</Hint>;
  };
  return [
    { key: "status", header: `In phase ${number}`, cell: status },
    { key: "rules", header: "In the portfolio", cell: chosenBy },
  ];
}

function indexColumn({ number, result }: Band): Column<BandProject>[] {
  if (!result) return [];
  const standings = standingsById(result);
  const cell = ({ id }: BandProject) => {
    const standing = standings.get(id);
    return standing ? indexInWords(standing, result.exact) : "–";
  };
  return [{ key: String(number), header: `Phase ${number}`, numeric: true, cell }];
}
