import type { ReactNode } from "react";
import { usePhase } from "@/api/queries";
import type { PhaseSummary, SolvedPhase } from "@/api/types";
import { isSearching } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { sessionPath } from "@/shell/paths";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Page } from "@/ui/layout";
import { Empty, Unloaded } from "@/ui/states";
import { PhaseState } from "@/workshop/bands/PhaseState";

interface ResultGateProps {
  title: string;
  /** What the screen is for, told while the session is still blank. */
  purpose: string;
  number: number | null;
  /** A provisional estimate will not do. */
  final?: boolean;
  children: (phase: SolvedPhase) => ReactNode;
}

/** Shows a screen once its phase has a result, and until then says why it has none. */
export function ResultGate({ purpose, number, ...gate }: ResultGateProps) {
  const session = useOpenSession();
  const phase = session.phases.find((each) => each.number === number);
  if (phase) return <Loaded phase={phase} {...gate} />;
  const enter = (
    <ButtonLink variant="primary" to={sessionPath(session.id, "projects")}>
      Enter the projects
    </ButtonLink>
  );
  return (
    <Interim title={gate.title}>
      {session.current === null ? (
        <Empty title="No portfolios yet" action={enter}>
          {purpose}
        </Empty>
      ) : (
        <Empty
          title="This session has no such phase"
          action={<ButtonLink to=".">Go to the current phase</ButtonLink>}
        />
      )}
    </Interim>
  );
}

type LoadedProps = Omit<ResultGateProps, "purpose" | "number"> & { phase: PhaseSummary };

function Loaded({ title, phase, final, children }: LoadedProps) {
  const { data, error, refetch } = usePhase(useOpenSession().id, phase);
  if (!phase.outline || (final && phase.state !== "done")) {
    const why = isSearching(phase) ? "is still being worked out" : "has no final result";
    return (
      <Interim title={title}>
        <Empty title={`Phase ${phase.number} ${why}`}>
          {isSearching(phase) && "This screen fills in by itself."}
        </Empty>
        <PhaseState phase={phase} />
      </Interim>
    );
  }
  const fresh = data?.number === phase.number && (!final || data.state === "done");
  if (fresh && data.result) return children({ ...data, result: data.result });
  return (
    <Interim title={title}>
      <Unloaded {...{ error, refetch }} />
    </Interim>
  );
}

/** A page of one card, for a screen that has nothing to show yet. */
export function Interim({ title, children }: { title: string; children: ReactNode }) {
  return (
    <Page title={title} narrow>
      <Card>{children}</Card>
    </Page>
  );
}
