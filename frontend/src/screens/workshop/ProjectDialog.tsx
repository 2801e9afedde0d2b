import { useState } from "react";
import { useProjectHistory } from "@/api/queries";
import type { Criterion, Phase, Project, ProjectHistory } from "@/api/types";
import { RangeBar } from "@/charts/RangeBar";
import { Why } from "@/features/advice/Why";
import { chosenIn } from "@/model/agenda";
import { indexInWords, levelInWords, optionNames, standingsById } from "@/model/bands";
import { formatCosts, formatSwing, labelOf, optionsOf } from "@/model/labels";
import { isFinal } from "@/model/phases";
import { alternativeOf } from "@/model/plans";
import { formatScore, projectEnds } from "@/model/scores";
import { useApply, useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { formatCoreIndex } from "@/ui/format";
import { Select } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { StatusBadge } from "@/ui/StatusBadge";
import { LoadingOrError } from "@/ui/states";
import { Table } from "@/ui/Table";
import { ChangeList } from "./ChangeList";
import type { KindName, Topic } from "./compose/Composer";
import { OptionsTable, StartsTable } from "./planTables";
import { useRobustness } from "./sure/checks";
import styles from "./workshop.module.css";

interface ProjectDialogProps {
  phase: Phase;
  projectId: string;
  onClose: () => void;
  onTopic?: (topic: Topic) => void;
}

/** One project: where it stands and why, its scores, and its core index over the phases. */
export function ProjectDialog({ phase, projectId, onClose, onTopic }: ProjectDialogProps) {
  const project = phase.model.projects.find(({ id }) => id === projectId);
  const { apply, busy } = useApply(phase.number);
  if (!project) {
    const description = `This project is not in phase ${phase.number}.`;
    return <Dialog title={projectId} {...{ description, onClose }} />;
  }
  const tags = Object.entries(project.tags ?? {}).map(([name, value]) => `${name}: ${value}`);
  const facts = [project.name && project.id, formatCosts(project, phase.model), ...tags];
  const action = (kind: KindName, text: string) => (
    <Button
      onClick={() => {
        onClose();
        onTopic?.({ kind, project: project.id });
      }}
    >
      {text}
    </Button>
  );
  const reopen = () => {
    apply({ kind: "reopen_project", project: project.id });
    onClose();
  };
  return (
    <Dialog
      wide
      title={labelOf(project)}
      description={facts.filter(Boolean).join(" · ")}
      onClose={onClose}
      actions={
        onTopic && (
          <>
            {chosenIn(phase.model).has(project.id) ? (
              <Button busy={busy} onClick={reopen}>
                Reopen
              </Button>
            ) : (
              action("force", "Force in or out")
            )}
            {action("score", "Narrow a score")}
          </>
        )
      }
    >
      <Details key={project.id} {...{ phase, project }} />
    </Dialog>
  );
}

function Details({ phase, project }: { phase: Phase; project: Project }) {
  const session = useOpenSession();
  const history = useProjectHistory(session.id, phase.number, project.id);
  const reach = useRobustness(phase).asking.answer?.projects.find(({ id }) => id === project.id);
  const [picked, setPicked] = useState<string>();
  const standing = phase.result ? standingsById(phase.result).get(project.id) : undefined;
  const commonest = standing?.options?.toSorted((one, other) => other.core_index - one.core_index);
  const option = [picked, commonest?.[0]?.id, project.options?.[0]?.id].find((id) =>
    project.options?.some((each) => each.id === id),
  );
  const own = alternativeOf(project, option);
  const names = optionNames(project);
  const isExact = (wanted: number) =>
    session.phases.some(({ number, outline }) => number === wanted && outline?.exact);
  if (!history.data) {
    return <LoadingOrError error={history.error} refetch={history.refetch} />;
  }
  const score = (criterion: Criterion) => {
    const share = (end: number) => (end - criterion.worst) / (criterion.best - criterion.worst);
    const [low, high] = projectEnds(own, criterion);
    return (
      <Stack gap={1}>
        {formatScore(own, criterion)}
        <RangeBar low={share(low)} high={share(high)} />
      </Stack>
    );
  };
  const scoreHeader = option ? (
    <Select
      label="Scores of the option"
      value={option}
      options={optionsOf(project.options ?? [])}
      onChange={setPicked}
    />
  ) : (
    "Score"
  );
  return (
    <>
      <Verdict history={history.data} exact={phase.result?.exact} names={names} />
      {reach && <p>As the official weights move: {reach.text}.</p>}
      {standing && (standing.options || standing.starts) && (
        <div className={styles.pair}>
          <OptionsTable {...{ phase, project, standing }} />
          <StartsTable {...{ phase, project, standing }} />
        </div>
      )}
      {phase.result && isFinal(phase) && !standing?.chosen && (
        <Why phase={{ ...phase, result: phase.result }} project={project.id} />
      )}
      {project.description && <p className={styles.description}>{project.description}</p>}
      <div className={styles.pair}>
        <Table
          label="Scores"
          rows={phase.model.criteria}
          rowKey={({ id }) => id}
          columns={[
            {
              key: "name",
              header: "Criterion",
              cell: (each) => (
                <span className={styles.stacked}>
                  {labelOf(each)} <small>{formatSwing(each)}</small>
                </span>
              ),
            },
            { key: "score", header: scoreHeader, numeric: true, width: "40%", cell: score },
          ]}
        />
        <Table
          label="Core index by phase"
          maxHeight="20rem"
          rows={history.data.standings.toReversed()}
          rowKey={(standing) => standing.phase}
          columns={[
            { key: "phase", header: "Phase", cell: (each) => `${each.phase} · ${each.label}` },
            {
              key: "status",
              header: "Status",
              cell: (each) => <StatusBadge {...each} level={levelInWords(each, names)} />,
            },
            {
              key: "index",
              header: "Core index",
              numeric: true,
              cell: (each) => indexInWords(each, isExact(each.phase)),
            },
          ]}
        />
      </div>
    </>
  );
}

interface VerdictProps {
  history: ProjectHistory;
  exact?: boolean;
  /** Of its options, by id. */
  names: Record<string, string>;
}

function Verdict({ history, exact, names }: VerdictProps) {
  const now = history.standings.at(-1);
  const { settled_by: settler } = history;
  if (!now) return <Hint>There is no result for this project yet.</Hint>;
  const among = exact ? "non-dominated portfolios" : "portfolios found so far";
  return (
    <div className={styles.verdict}>
      <strong>
        <StatusBadge {...now} level={levelInWords(now, names)} term />
      </strong>
      {now.chosen && <p>This is the room’s choice. The analysis did not prove it.</p>}
      {!now.chosen && settler && (
        <>
          <p>
            {now.options && now.status === "core" ? "Funding settled" : "Settled"}{" "}
            {settler.change_texts.length > 0
              ? `in phase ${settler.phase} by:`
              : `since phase ${settler.phase}.`}
          </p>
          <ChangeList texts={settler.change_texts} />
        </>
      )}
      {!settler && (
        <p>
          {now.proven ? "Not settled" : "Not proven"}. It is in {formatCoreIndex(now.core_index)} of
          the {among}.
        </p>
      )}
    </div>
  );
}
