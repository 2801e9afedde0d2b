import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "@/api/client";
import type { Resource, Schemas, SolvedPhase } from "@/api/types";
import { labeller, labelOf } from "@/model/labels";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { formatList } from "@/ui/format";
import { Help } from "@/ui/Help";
import { Select } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
import { LoadingOrError } from "@/ui/states";
import { ContributionLegend, RankingTable } from "./RankingTable";

type Ranking = Schemas["ValueForMoney"];

const BREAKS_NAMED = 3;
/** A longer order opens on the departures, and on this many projects on each side of the line. */
const LONG = 20;
const NEAR = 3;

const VIEWS = [
  { value: "all", label: "All" },
  { value: "near", label: "Exceptions and the budget line" },
];

/** The projects in order of value for each unit of cost. Nothing where nothing has a cost. */
export function ValueForMoneyCard({ phase }: { phase: SolvedPhase }) {
  const { resources = [] } = phase.model;
  const [asked, setResource] = useState("");
  const resource = resources.find(({ id }) => id === asked) ?? resources[0];
  const session = useOpenSession().id;
  const params = { path: { session, number: phase.number }, query: { resource: resource?.id } };
  const { data, error, refetch } = useQuery({
    queryKey: ["value for money", params, phase.result_revision],
    queryFn: ({ signal }) =>
      unwrap(
        api.GET("/api/v1/sessions/{session}/phases/{number}/value-for-money", { params, signal }),
      ),
    enabled: Boolean(resource),
    staleTime: Number.POSITIVE_INFINITY,
  });
  if (!resource) return null;
  const weights = data && `at the ${data.official ? "official" : "central"} weights`;
  const actions = (
    <>
      {resources.length > 1 && (
        <Select
          label="Value for each unit of"
          value={resource.id}
          options={resources.map((each) => ({ value: each.id, label: `For ${labelOf(each)}` }))}
          onChange={setResource}
        />
      )}
      <Help topic="Value for money">
        <p>
          A project’s value divided by its cost, as a multiple of that of the last project above the
          budget line. The dot is at the middle of its scores, and the bar covers all the weights
          and scores still allowed.
        </p>
        <p>
          A project counts at its recommended option and start, or else at those with the best value
          for money. The recommended portfolio is the one whose greatest regret is smallest.
        </p>
      </Help>
    </>
  );
  return (
    <Card
      title="Value for money"
      note={data?.exact === false ? `${weights} · estimate` : weights}
      actions={actions}
    >
      {data ? (
        <Order ranking={data} {...{ phase, resource }} />
      ) : (
        <LoadingOrError {...{ error, refetch }} />
      )}
    </Card>
  );
}

function Order(props: { phase: SolvedPhase; ranking: Ranking; resource: Resource }) {
  const { phase, ranking, resource } = props;
  const { model } = phase;
  const { projects, above_line, order_breaks } = ranking;
  const filter = useProjectFilter(model.projects);
  const [view, setView] = useState(projects.length > LONG ? "near" : "all");
  const rows = projects
    .map((each, place) => ({ ...each, place }))
    .filter(({ project, departure, place }) =>
      filter.active
        ? filter.keeps(project)
        : view === "all" || departure || (place >= above_line - NEAR && place < above_line + NEAR),
    );
  const nameOf = labeller([...model.criteria, ...(model.objectives ?? [])]);
  return (
    <>
      <div>
        <p>{ranking.summary}</p>
        {order_breaks.length > 0 && (
          <Hint>
            {formatList(
              order_breaks.map((text) => `“${text}”`),
              BREAKS_NAMED + 1,
            )}
            .
          </Hint>
        )}
      </div>
      <Row spread>
        <ProjectFilter filter={filter} count={projects.length} within="the order" />
        {projects.length > LONG && !filter.active && (
          <Select
            label="Part of the order to show"
            value={view}
            options={VIEWS}
            onChange={setView}
          />
        )}
      </Row>
      {rows.length === 0 ? (
        <NoMatch filter={filter} />
      ) : (
        <RankingTable {...{ model, ranking, resource, rows, nameOf }} />
      )}
      <ContributionLegend {...{ ranking, nameOf }} />
    </>
  );
}
