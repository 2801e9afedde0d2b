import type { Project, SolvedPhase } from "@/api/types";
import { ProjectLink } from "@/features/phases/ProjectNames";
import { costInBrief } from "@/model/costs";
import { costSpan, labelOf } from "@/model/labels";
import { Hint } from "@/ui/layout";
import { type Column, Table } from "@/ui/Table";
import styles from "./agenda.module.css";

interface AgendaListProps {
  phase: SolvedPhase;
  ids: string[];
  /** After the name and the cost. */
  columns?: Column<Project>[];
  onSelect: (projectId: string) => void;
}

/** The projects to discuss, in order. */
export function AgendaList({ phase: { model }, ids, columns = [], onSelect }: AgendaListProps) {
  const projects = new Map(model.projects.map((project) => [project.id, project]));
  const resource = model.resources?.[0];
  if (ids.length === 0) return <Hint>Nothing is left to discuss.</Hint>;
  const name = (project: Project) => (
    <span className={styles.entry}>
      <small>{ids.indexOf(project.id) + 1}</small>
      <span>
        <ProjectLink onClick={() => onSelect(project.id)}>{labelOf(project)}</ProjectLink>
      </span>
    </span>
  );
  const cost = (project: Project) =>
    resource && (
      <span className={styles.cost}>
        {costInBrief(costSpan(project, resource.id), resource.unit)}
      </span>
    );
  return (
    <Table
      label="The agenda, in order"
      headless
      maxHeight="23.2rem"
      rows={ids.flatMap((id) => projects.get(id) ?? [])}
      rowKey={({ id }) => id}
      columns={[
        { key: "name", header: "Project", cell: name },
        { key: "cost", header: "Cost", numeric: true, width: "1%", cell: cost },
        ...columns,
      ]}
    />
  );
}
