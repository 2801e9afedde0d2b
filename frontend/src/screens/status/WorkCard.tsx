import { useState } from "react";
import type { Model, Project, Schemas } from "@/api/types";
import { labelOf, optionsOf } from "@/model/labels";
import { alternativeOf, WORK_WORDS, type WorkState } from "@/model/plans";
import { Card } from "@/ui/Card";
import { Select } from "@/ui/inputs";
import { Row } from "@/ui/layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
import { type Column, Table } from "@/ui/Table";
import { CostToComplete } from "./CostToComplete";
import type { Work } from "./report";
import styles from "./status.module.css";

const STATES: WorkState[] = ["not_started", "started", "finished"];
const VIEWS = [
  { value: "approved", label: "Approved or begun" },
  { value: "all", label: "All" },
];

interface WorkCardProps {
  model: Model;
  replanning: Schemas["Replanning"];
  /** From now. */
  periods: string[];
  /** What the facilitator has said, and what the server made of it. */
  said: Work[];
  filledIn: Work[];
  onWork: (work: Work) => void;
}

/** Which projects have started, at which option, and what they still cost. */
export function WorkCard({ model, replanning, periods, said, filledIn, onWork }: WorkCardProps) {
  const filter = useProjectFilter(model.projects);
  const [view, setView] = useState("approved");
  const approved = new Map(Object.entries(replanning.approved.plan));
  const marked = new Map(Object.entries(replanning.marked));
  const [own, usual] = [byProject(said), byProject(filledIn)];
  const workOf = ({ id, options }: Project): Work => {
    const offered = options?.find((each) => each.id === approved.get(id)?.option) ?? options?.[0];
    const { state = "not_started", option = offered?.id } = own.get(id) ?? usual.get(id) ?? {};
    return { project: id, state, option };
  };
  const rows = model.projects.filter(
    (project) =>
      (view === "all" || [approved, own, usual].some((each) => each.has(project.id))) &&
      filter.keeps(project.id),
  );

  function asApproved(project: Project) {
    const entry = approved.get(project.id);
    if (!entry) return "No";
    const level = alternativeOf(project, entry.option);
    const option = level === project ? entry.option : labelOf(level);
    return [option, entry.start].filter(Boolean).join(", ") || "Yes";
  }
  function status(project: Project) {
    const work = workOf(project);
    const open = STATES.slice(STATES.indexOf(marked.get(project.id) ?? "not_started"));
    return (
      <Row className={styles.controls}>
        <Select
          label={`Status of ${labelOf(project)}`}
          value={work.state}
          options={open.map((value) => ({ value, label: WORK_WORDS[value] }))}
          onChange={(state) => onWork({ ...work, state })}
        />
        {work.state !== "not_started" && (project.options?.length ?? 0) > 1 && (
          <Select
            label={`Option of ${labelOf(project)}`}
            value={work.option ?? ""}
            options={optionsOf(project.options ?? [])}
            onChange={(option) => onWork({ ...work, option })}
          />
        )}
      </Row>
    );
  }
  const resources = model.resources ?? [];
  const columns: Column<Project>[] = [
    { key: "name", header: "Project", cell: labelOf },
    { key: "approved", header: "Approved", cell: asApproved },
    { key: "status", header: "Status", cell: status },
    ...resources.map((resource) => ({
      key: `costs.${resource.id}`,
      header: `${resources.length > 1 ? labelOf(resource) : "Cost"} to complete${resource.unit ? `, ${resource.unit}` : ""}`,
      cell(project: Project) {
        const [work, typed] = [workOf(project), own.get(project.id)?.to_complete];
        const cost = { ...usual.get(project.id)?.to_complete, ...typed }[resource.id];
        if (work.state !== "started" || cost === undefined) return null;
        return (
          <CostToComplete
            {...{ resource, periods, cost }}
            project={labelOf(project)}
            onChange={(next) => onWork({ ...work, to_complete: { ...typed, [resource.id]: next } })}
          />
        );
      },
    })),
  ];
  const controls = (
    <>
      <ProjectFilter filter={filter} />
      <Select label="Projects to show" value={view} options={VIEWS} onChange={setView} />
    </>
  );
  return (
    <Card title="Work" actions={controls}>
      {rows.length === 0 ? (
        <NoMatch filter={filter} />
      ) : (
        <div className={styles.table}>
          <Table
            label="Work"
            {...{ columns, rows }}
            rowKey={({ id }) => id}
            maxHeight="max(20rem, 100vh - 21rem)"
          />
        </div>
      )}
    </Card>
  );
}

function byProject(work: Work[]): Map<string, Work> {
  return new Map(work.map((each) => [each.project, each]));
}
