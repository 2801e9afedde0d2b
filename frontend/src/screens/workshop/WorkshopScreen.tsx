import { useState } from "react";
import { usePhase } from "@/api/queries";
import type { PhaseSummary } from "@/api/types";
import { AskCard } from "@/features/advice/AskCard";
import { AuditCard } from "@/features/audit/AuditCard";
import { GroupsCard } from "@/features/groups/GroupsCard";
import { MakeCurrent } from "@/features/phases/MakeCurrent";
import { NoProjectsYet, NoSuchPhase, SignedOffNotice } from "@/features/phases/notices";
import { PhaseState } from "@/features/phases/PhaseState";
import { PlaceholderPage } from "@/features/phases/RequireResult";
import { isLargeProgramme } from "@/model/contested";
import { hasSplit, lineTo } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { comparePath, workshopPath } from "@/shell/paths";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Page } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { LoadingOrError } from "@/ui/states";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { AgendaCard } from "./agenda/AgendaCard";
import { BandsCard } from "./bands/BandsCard";
import { Composer, type Topic } from "./compose/Composer";
import { DiscussCard } from "./DiscussCard";
import { ProjectDialog } from "./ProjectDialog";
import { SettledCard } from "./SettledCard";
import { StatementsCard } from "./StatementsCard";
import { SureCard } from "./sure/SureCard";
import { WeightsCard } from "./WeightsCard";
import styles from "./workshop.module.css";

export function WorkshopScreen() {
  const session = useOpenSession();
  const [asked] = useSearchSetting("phase");
  const line = lineTo(session.phases, asked === null ? session.current : Number(asked));
  const tip = line.at(-1);
  if (tip) return <Workshop {...{ line, tip }} />;
  return (
    <PlaceholderPage title={`Workshop · ${session.name}`}>
      {session.current === null ? (
        <NoProjectsYet title="Nothing to weigh yet">
          Once there are projects and criteria, this screen shows which to fund, discuss and drop.
        </NoProjectsYet>
      ) : (
        <NoSuchPhase />
      )}
    </PlaceholderPage>
  );
}

function Workshop({ line, tip }: { line: PhaseSummary[]; tip: PhaseSummary }) {
  const session = useOpenSession();
  const [project, setProject] = useSearchSetting("project");
  const [topic, setTopic] = useState<Topic | null>(null);
  // While the newest phase has no result, the last result stays on the screen.
  const answered = line.findLast(hasSplit);
  const base = usePhase(session.id, tip);
  const shown = usePhase(session.id, answered ?? tip).data;
  const latest = shown?.result ? { ...shown, result: shown.result } : null;
  const solved = answered && latest && !latest.result.too_early ? latest : null;
  const stopped = tip.state === "failed" || tip.state === "cancelled";
  const final = solved?.number === tip.number && solved.state === "done";
  const askable = final && !session.signed_off && solved.result.portfolio_count > 1;
  const onTopic = session.signed_off ? undefined : setTopic;
  const sizes = answered?.outline?.sizes;
  // On a large programme, the list to discuss is the key to the numbers on the bars, so it comes
  // first.
  const large = sizes && isLargeProgramme(sizes.core + sizes.borderline + sizes.exterior);
  // Under "Too early to say", an earlier phase's lists would be taken for the answer.
  const tooEarly = line.findLast(({ outline }) => outline) !== answered;
  const discuss = solved && !tooEarly && (
    <DiscussCard phase={solved} onSelect={setProject} onTopic={onTopic} />
  );
  const settled = solved && !tooEarly && <SettledCard phase={solved} onSelect={setProject} />;
  const first = solved?.parent === null;

  const aside = (
    <>
      <SignedOffNotice />
      {large && discuss}
      {/* `tip` overrides the fetched phase, which may still be the one before for a moment. */}
      {!session.signed_off && base.data && (
        <Composer base={{ ...base.data, ...tip }} request={topic} />
      )}
      {!base.data && (
        <Card>
          <LoadingOrError error={base.error} refetch={base.refetch} />
        </Card>
      )}
      {!first && settled}
      {!large && discuss}
      {final && <AuditCard phase={solved} onSelect={setProject} />}
      {askable && <AskCard key={solved.number} phase={solved} />}
      {/* For a first phase this only lists the totals' projects, which is too long if there are many. */}
      {first && !large && settled}
    </>
  );

  return (
    <Page title={`Workshop · ${session.name}`} aside={aside}>
      {tip.number !== session.current && <OtherPhaseNotice phase={tip} />}
      {stopped && <PhaseState phase={tip} />}
      <BandsCard line={line} solved={solved} onSelect={setProject} />
      {solved && !tooEarly && <AgendaCard phase={solved} final={final} onSelect={setProject} />}
      {solved && !tooEarly && <GroupsCard phase={solved} floors={solved.number === tip.number} />}
      {final && <SureCard key={solved.number} phase={solved} onSelect={setProject} />}
      <div className={styles.pair}>
        {latest && latest.model.criteria.length > 1 && (
          <WeightsCard phase={latest} onTopic={onTopic} />
        )}
        <StatementsCard phase={tip} />
      </div>
      {project !== null && shown && (
        <ProjectDialog
          phase={shown}
          projectId={project}
          onClose={() => setProject(null)}
          onTopic={onTopic}
        />
      )}
    </Page>
  );
}

/** Says that the screen shows another phase than the room's. */
function OtherPhaseNotice({ phase }: { phase: PhaseSummary }) {
  const { id, current } = useOpenSession();
  return (
    <Notice
      tone="warning"
      title={`You are looking at ${phase.what_if ? "a what-if, " : ""}phase ${phase.number}`}
      actions={
        <>
          <ButtonLink small to={workshopPath(id)}>
            Go to the current phase
          </ButtonLink>
          <ButtonLink small to={comparePath(id, current ?? phase.number, phase.number)}>
            Compare the two
          </ButtonLink>
          <MakeCurrent phase={phase} small />
        </>
      }
    >
      The room is at phase {current}. A statement made here becomes a what-if.
    </Notice>
  );
}
