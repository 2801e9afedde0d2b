import type { Change, Project, SolvedPhase } from "@/api/types";
import { NameLists } from "@/features/phases/ProjectNames";
import { agendaOf, settlementsIn, settlingCeiling } from "@/model/agenda";
import { levelInWords, optionNames, standingsById } from "@/model/bands";
import { labeller, labelOf } from "@/model/labels";
import { lineTo } from "@/model/phases";
import { useApply, useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Disclosure } from "@/ui/Disclosure";
import { formatCount, shareAtMost } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { StatusBadge } from "@/ui/StatusBadge";
import { AgendaList } from "./AgendaList";
import { GoThroughButton } from "./GoThroughButton";
import { settledInWords } from "./wording";

interface AgendaInForceProps {
  phase: SolvedPhase;
  editable: boolean;
  onSelect: (projectId: string) => void;
}

/** Where each project of the agenda stands, what was settled, and the ways back. */
export function AgendaInForce({ phase, editable, onSelect }: AgendaInForceProps) {
  const { apply, busy } = useApply(phase.number);
  const { phases } = useOpenSession();
  const { model, result } = phase;
  const [ids, rules, standings] = [agendaOf(model), settlementsIn(model), standingsById(result)];
  const [fund, drop] = [
    rules.flatMap((rule) => rule.fund ?? []),
    rules.flatMap((rule) => rule.drop ?? []),
  ];
  const settled = fund.length + drop.length;
  const ceiling = settlingCeiling(model);
  const withdrawals = rules.map(({ id }): Change => ({ kind: "remove_rule", id: id ?? "" }));

  const status = (project: Project) => {
    const standing = standings.get(project.id);
    return (
      standing && <StatusBadge {...standing} level={levelInWords(standing, optionNames(project))} />
    );
  };
  const reopen = (project: Project) =>
    editable &&
    standings.get(project.id)?.chosen && (
      <Button
        small
        variant="quiet"
        busy={busy}
        aria-label={`Reopen ${labelOf(project)}`}
        onClick={() => apply({ kind: "reopen_project", project: project.id })}
      >
        Reopen
      </Button>
    );

  return (
    <Card
      title="Agenda"
      note={formatCount(ids.length, "project")}
      actions={
        <>
          {editable && (
            <Button small variant="quiet" busy={busy} onClick={() => apply(...withdrawals)}>
              Withdraw the agenda
            </Button>
          )}
          <GoThroughButton phase={phase} />
        </>
      }
    >
      {settled > 0 && (
        <p>
          {settledInWords([...fund, ...drop], lineTo(phases, phase.number))}{" "}
          {typeof ceiling === "number" &&
            `As things then stood, settling could lose at most ${shareAtMost(ceiling, "the value")}.`}
        </p>
      )}
      <AgendaList
        {...{ phase, ids, onSelect }}
        columns={[
          { key: "status", header: "Status", width: "1%", cell: status },
          { key: "reopen", header: "Reopen", width: "1%", cell: reopen },
        ]}
      />
      {settled > 0 && (
        <Disclosure title="Settled without discussion">
          {editable && <Hint>Choose a project to reopen it.</Hint>}
          <NameLists
            lists={[
              ["Fund by choice", fund],
              ["Drop by choice", drop],
            ]}
            nameOf={labeller(model.projects)}
            projects={model.projects}
            onSelect={onSelect}
          />
        </Disclosure>
      )}
    </Card>
  );
}
