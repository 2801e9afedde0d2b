import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api, unwrap } from "@/api/client";
import { sessionKey } from "@/api/queryClient";
import type { Schemas } from "@/api/types";
import { NameLists } from "@/features/phases/ProjectNames";
import { useRound } from "@/features/rounds/queries";
import { labeller } from "@/model/labels";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { formatCount, formatRange, plural } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { ErrorState } from "@/ui/states";
import styles from "../group.module.css";
import { FollowUp } from "./FollowUp";

/** The live count is instant. This is a larger read, so it catches up at most this often, in ms. */
const CATCHING_UP = 1_000;
const THINNEST_LISTS = 3;

interface CoverageCardProps {
  round: Schemas["RoundSummary"];
  rounds: Schemas["RoundSummary"][];
  turnout: Schemas["Turnout"];
  onOpened: (round: number) => void;
}

/** How evenly the projects are answered, and in a round with names, who is still answering. */
export function CoverageCard({ round, rounds, turnout, onOpened }: CoverageCardProps) {
  const session = useOpenSession().id;
  const params = { path: { session, round: round.id } };
  const counts = (each: Schemas["Turnout"]) =>
    [each.answered, each.finished, each.eligible, each.cells].join();
  const { data, error, refetch } = useQuery({
    queryKey: sessionKey(session, "coverage", round.id),
    queryFn: () =>
      unwrap(api.GET("/api/v1/sessions/{session}/rounds/{round}/coverage", { params })),
    refetchInterval: ({ state }) =>
      state.data !== undefined && counts(state.data) !== counts(turnout) && CATCHING_UP,
  });
  const question = useRound({ session, round }).data?.question;
  if (!data) return error && <ErrorState error={error} onRetry={refetch} />;
  const unscored = data.projects.filter(({ answered }) => !answered).map(({ project }) => project);
  const hasGaps = unscored.length > 0 && unscored.length < data.projects.length;

  const actions = question && hasGaps && round.state !== "open" && (
    <FollowUp {...{ round, rounds, question, unscored, onOpened }} />
  );
  return (
    <>
      {question && data.projects.length > 0 && (
        <ByProject
          projects={data.projects}
          nameOf={labeller(question.projects)}
          actions={actions}
        />
      )}
      {round.state !== "revealed" && data.people && data.people.length > 0 && (
        <ByPerson people={data.people} />
      )}
    </>
  );
}

interface ByProjectProps {
  projects: Schemas["ProjectCoverage"][];
  nameOf: (id: string) => string;
  actions: ReactNode;
}

function ByProject({ projects, nameOf, actions }: ByProjectProps) {
  const ordered = projects.toSorted((one, other) => one.answered - other.answered);
  const counts = [...new Set(ordered.map(({ answered }) => answered))];
  const [fewest = 0, most = 0] = [counts[0], counts.at(-1)];
  const having = (count: number) =>
    ordered.filter(({ answered }) => answered === count).map(({ project }) => project);
  const summary =
    fewest === 0
      ? `${having(0).length} of ${formatCount(projects.length, "project")} not scored by anyone.`
      : `Every project has ${formatRange(fewest, most)} ${plural(most, "answer")}.`;
  return (
    <Card title="Coverage" note="how many people have scored each project" actions={actions}>
      <p>
        {most > 0 ? summary : `No scores yet for the ${formatCount(projects.length, "project")}.`}
      </p>
      {most > 0 && (
        <>
          <div className={styles.coverage} role="img" aria-label={summary}>
            {ordered.map(({ project, answered }) => (
              <span
                key={project}
                title={`${nameOf(project)}: ${answered}`}
                style={{ height: `${(100 * answered) / most}%` }}
              />
            ))}
          </div>
          <NameLists
            nameOf={nameOf}
            lists={counts
              .slice(0, THINNEST_LISTS)
              .map((count) => [formatCount(count, "answer"), having(count)])}
          />
        </>
      )}
      {fewest === 0 && most > 0 && <Hint>Pooling leaves a score that nobody gave as it is.</Hint>}
    </Card>
  );
}

function ByPerson({ people }: { people: Schemas["PersonProgress"][] }) {
  const named = people.map(({ participant, name, begun, done, due }) => ({
    id: participant,
    name: begun && done < due ? `${name} (${done} of ${due})` : name,
    begun,
    done,
    due,
  }));
  const those = (test: (person: (typeof named)[number]) => boolean) =>
    named.filter(test).map(({ id }) => id);
  return (
    <Card title="Who has answered">
      <NameLists
        nameOf={labeller(named)}
        lists={[
          ["Not started", those(({ begun }) => !begun)],
          ["Under way", those(({ begun, done, due }) => begun && done < due)],
          ["Finished", those(({ done, due }) => done >= due)],
        ]}
      />
    </Card>
  );
}
