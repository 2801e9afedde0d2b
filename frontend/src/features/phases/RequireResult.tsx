import type { ReactNode } from "react";
import { usePhase } from "@/api/queries";
import type { PhaseSummary, SolvedPhase } from "@/api/types";
import { isSearching } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { Page } from "@/ui/layout";
import { EmptyState, LoadingOrError } from "@/ui/states";
import { NoProjectsYet, NoSuchPhase } from "./notices";
import { PhaseState } from "./PhaseState";

interface RequireResultProps {
  title: string;
  /** What the screen is for, told while the session is still blank. */
  purpose: string;
  number: number | null;
  /** A provisional estimate will not do. */
  final?: boolean;
  children: (phase: SolvedPhase) => ReactNode;
}

/** Shows a screen once its phase has a result, and until then says why it has none. */
export function RequireResult({ purpose, number, ...rest }: RequireResultProps) {
  const session = useOpenSession();
  const phase = session.phases.find((each) => each.number === number);
  if (phase) return <Loaded phase={phase} {...rest} />;
  return (
    <PlaceholderPage title={rest.title}>
      {session.current === null ? (
        <NoProjectsYet title="No portfolios yet">{purpose}</NoProjectsYet>
      ) : (
        <NoSuchPhase />
      )}
    </PlaceholderPage>
  );
}

type LoadedProps = Omit<RequireResultProps, "purpose" | "number"> & { phase: PhaseSummary };

function Loaded({ title, phase, final, children }: LoadedProps) {
  const { data, error, refetch } = usePhase(useOpenSession().id, phase);
  if (!phase.outline || (final && phase.state !== "done")) {
    const why = isSearching(phase) ? "is still being worked out" : "has no final result";
    return (
      <PlaceholderPage title={title}>
        <EmptyState title={`Phase ${phase.number} ${why}`}>
          {isSearching(phase) && "This screen fills in by itself."}
        </EmptyState>
        <PhaseState phase={phase} />
      </PlaceholderPage>
    );
  }
  const fresh = data?.number === phase.number && (!final || data.state === "done");
  if (fresh && data.result) return children({ ...data, result: data.result });
  return (
    <PlaceholderPage title={title}>
      <LoadingOrError {...{ error, refetch }} />
    </PlaceholderPage>
  );
}

/** A page of one card, for a screen that has nothing to show yet. */
export function PlaceholderPage({ title, children }: { title: string; children: ReactNode }) {
  return (
    <Page title={title} narrow>
      <Card>{children}</Card>
    </Page>
  );
}
