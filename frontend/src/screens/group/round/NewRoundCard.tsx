import { useState } from "react";
import { useOpenRound } from "@/api/phaseActions";
import { usePhase } from "@/api/queries";
import type { Phase, PhaseSummary, Schemas } from "@/api/types";
import { FailureNotice } from "@/features/phases/FailureNotice";
import { NoProjectsYet } from "@/features/phases/notices";
import type { Room } from "@/features/rounds/room";
import { optionsOf } from "@/model/labels";
import { currentPhase } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Field, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { ProjectSelect } from "@/ui/ProjectSelect";
import { EmptyState, LoadingOrError } from "@/ui/states";
import styles from "../group.module.css";
import { RoundHelp } from "./RoundCard";
import { type Scope, ScoresScope } from "./ScoresScope";
import { rankableParts, WeightsScope } from "./WeightsScope";

type Kind = Schemas["NewRound"]["kind"];

const NAMING = [
  { value: "anonymous", label: "anonymously" },
  { value: "named", label: "with their names" },
] as const;

interface NewRoundProps {
  room: Room;
  onOpened: (round: number) => void;
  onCancel?: () => void;
}

export function NewRoundCard(props: NewRoundProps) {
  const session = useOpenSession();
  const current = currentPhase(session);
  if (session.signed_off) {
    return (
      <Card>
        <EmptyState title="The decision is signed off">
          Reopen it to ask the room anything more.
        </EmptyState>
      </Card>
    );
  }
  return (
    <Card title="Ask the room" actions={<RoundHelp />}>
      {current ? (
        <OnPhase current={current} {...props} />
      ) : (
        <NoProjectsYet title="Nothing to ask about yet">
          People can join already. A round needs the projects and criteria first.
        </NoProjectsYet>
      )}
    </Card>
  );
}

function OnPhase({ current, ...rest }: NewRoundProps & { current: PhaseSummary }) {
  const { data, error, refetch } = usePhase(useOpenSession().id, current);
  if (!data) return <LoadingOrError {...{ error, refetch }} />;
  return <NewRoundForm phase={data} {...rest} />;
}

function NewRoundForm({ phase, room, onOpened, onCancel }: NewRoundProps & { phase: Phase }) {
  const session = useOpenSession().id;
  const parts = rankableParts(phase.model);
  const weighable = parts.length > 0;
  const ranked = phase.model.objectives?.length ? "objectives or criteria" : "the criteria";
  const kinds = [
    { value: "weights", label: `rank ${ranked}` },
    { value: "scores", label: "score the projects" },
    { value: "vote", label: "vote on one project" },
  ] as const;
  const [wanted, setWanted] = useState("");
  // Someone else may remove the chosen objective meanwhile.
  const objective = (parts.find(({ value }) => value === wanted) ?? parts[0])?.value ?? "";
  const [kind, setKind] = useState<Kind>(weighable ? "weights" : "scores");
  const [naming, setNaming] = useState<"anonymous" | "named">("anonymous");
  const [title, setTitle] = useState("");
  const [scope, setScope] = useState<Scope>({});
  const [project, setProject] = useState(phase.model.projects[0]?.id ?? "");
  const opening = useOpenRound(session);
  const unfinished = kind === "scores" && Number.isNaN(scope.share_size);

  return (
    <form
      className={styles.newRound}
      onSubmit={(event) => {
        event.preventDefault();
        const narrowed = {
          weights: { objective: objective || null },
          scores: scope,
          vote: { project, title: null },
        }[kind];
        const round = { kind, title, anonymous: naming === "anonymous", ...narrowed };
        opening.mutate(round, { onSuccess: ({ id }) => onOpened(id) });
      }}
    >
      <Sentence>
        Ask people to{" "}
        <Select
          label="Kind of round"
          value={kind}
          options={weighable ? kinds : kinds.slice(1)}
          onChange={setKind}
        />{" "}
        <Select label="Anonymity" value={naming} options={NAMING} onChange={setNaming} />
      </Sentence>
      {kind === "weights" && <WeightsScope {...{ phase, objective }} onChange={setWanted} />}
      {kind === "scores" && (
        <ScoresScope {...{ phase, scope }} people={room.participants} onChange={setScope} />
      )}
      {kind === "vote" && (
        <Sentence>
          Fund or drop{" "}
          <ProjectSelect
            label="Project"
            projects={phase.model.projects}
            value={project}
            options={optionsOf(phase.model.projects)}
            onChange={setProject}
          />
        </Sentence>
      )}
      {kind !== "vote" && (
        <Field label="Heading on the phones (optional)">
          <TextInput maxLength={200} value={title} onChange={setTitle} />
        </Field>
      )}
      {opening.error && <FailureNotice error={opening.error} phase={phase} />}
      <Row gap={3}>
        <Button type="submit" variant="primary" busy={opening.isPending} disabled={unfinished}>
          Open round
        </Button>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Hint>
          {naming === "anonymous"
            ? "Nobody, you included, will see who said what."
            : `After the reveal, you will see who said what${kind === "weights" ? ", and the projector can show where it leads" : ""}.`}{" "}
          This cannot change once the round is open.
        </Hint>
      </Row>
    </form>
  );
}
