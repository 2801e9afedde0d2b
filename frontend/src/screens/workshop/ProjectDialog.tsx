import { useProjectHistory } from "@/api/queries";
import type { Criterion, Phase, Project, ProjectHistory } from "@/api/types";
import { RangeBar } from "@/charts/RangeBar";
import { Why } from "@/features/advice/Why";
import { indexInWords } from "@/model/bands";
import { formatCosts, labelOf } from "@/model/labels";
import { formatScore, projectEnds } from "@/model/scores";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { formatCoreIndex } from "@/ui/format";
import { Hint, Stack } from "@/ui/layout";
import { StatusBadge } from "@/ui/StatusBadge";
import { LoadingOrError } from "@/ui/states";
import { Table } from "@/ui/Table";
import { ChangeList } from "./ChangeList";
import type { KindName, Topic } from "./compose/Composer";
import { CriterionName } from "./WeightsCard";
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
  return (
    <Dialog
      wide
      title={labelOf(project)}
      description={facts.filter(Boolean).join(" · ")}
      onClose={onClose}
      actions={
        onTopic && (
          <>
            {action("force", "Force in or out")}
            {action("score", "Narrow a score")}
          </>
        )
      }
    >
      <Details {...{ phase, project }} />
    </Dialog>
  );
}

function Details({ phase, project }: { phase: Phase; project: Project }) {
  const session = useOpenSession();
  const history = useProjectHistory(session.id, phase.number, project.id);
  const isExact = (wanted: number) =>
    session.phases.some(({ number, outline }) => number === wanted && outline?.exact);
  if (!history.data) {
    return <LoadingOrError error={history.error} refetch={history.refetch} />;
  }
  const score = (criterion: Criterion) => {
    const share = (end: number) => (end - criterion.worst) / (criterion.best - criterion.worst);
    const [low, high] = projectEnds(project, criterion);
    return (
      <Stack gap={1}>
        {formatScore(project, criterion)}
        <RangeBar low={share(low)} high={share(high)} />
      </Stack>
    );
  };
  return (
    <>
      <Verdict history={history.data} exact={phase.result?.exact} />
      {phase.result && phase.state === "done" && (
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
              cell: (each) => <CriterionName criterion={each} />,
            },
            { key: "score", header: "Score", numeric: true, width: "40%", cell: score },
          ]}
        />
        <Table
          label="Core index by phase"
          maxHeight="20rem"
          rows={history.data.standings.toReversed()}
          rowKey={(standing) => standing.phase}
          columns={[
            { key: "phase", header: "Phase", cell: (each) => `${each.phase} · ${each.label}` },
            { key: "status", header: "Status", cell: (each) => <StatusBadge {...each} /> },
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

function Verdict({ history, exact }: { history: ProjectHistory; exact?: boolean }) {
  const now = history.standings.at(-1);
  const { settled_by: settler } = history;
  if (!now) return <Hint>There is no result for this project yet.</Hint>;
  const among = exact ? "non-dominated portfolios" : "portfolios found so far";
  return (
    <div className={styles.verdict}>
      <strong>
        <StatusBadge status={now.status} proven={now.proven} term />
      </strong>
      {settler ? (
        <>
          <p>
            Settled{" "}
            {settler.change_texts.length > 0
              ? `in phase ${settler.phase} by:`
              : `since phase ${settler.phase}.`}
          </p>
          <ChangeList texts={settler.change_texts} />
        </>
      ) : (
        <p>
          {now.proven ? "Not settled" : "Not proven"}. It is in {formatCoreIndex(now.core_index)} of
          the {among}.
        </p>
      )}
    </div>
  );
}
