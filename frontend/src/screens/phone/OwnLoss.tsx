import type { Schemas } from "@/api/types";
import { type Comparison, useCompromise } from "@/features/rounds/compromise/queries";
import { Pick } from "@/features/rounds/compromise/ViewsTable";
import {
  doubtsInWords,
  lossesInWords,
  lossFigure,
  lossRows,
  OMISSIONS,
} from "@/features/rounds/compromise/wording";
import type { Source } from "@/features/rounds/queries";
import { Card } from "@/ui/Card";
import { Disclosure } from "@/ui/Disclosure";
import { Hint } from "@/ui/layout";
import { ProjectTable } from "@/ui/ProjectTable";
import { Table } from "@/ui/Table";

/** What this person can lose, beside the most that anyone can. Nobody else's view is sent. */
export function OwnLoss({ source }: { source: Source }) {
  const { data } = useCompromise(source);
  if (!data?.comparison) return null;
  const { comparison, outdated } = data;
  const { own } = comparison;
  const counted = own !== null && typeof own !== "string";
  const notes = [
    ...(outdated ? ["This is from before the latest change."] : []),
    ...doubtsInWords(comparison),
  ];
  return (
    <Card title={own ? "Where your weights lead" : "The compromise"}>
      {typeof own === "string" && <p>Your view is not counted: it is {OMISSIONS[own]}.</p>}
      {counted && <Own {...{ comparison, own }} />}
      {!(counted && comparison.proposal_fits) && <p>{lossesInWords(comparison)}</p>}
      {notes.length > 0 && <Hint>{notes.join(" ")}</Hint>}
    </Card>
  );
}

function Own({ comparison, own }: { comparison: Comparison; own: Schemas["ViewOutcome"] }) {
  const { value, contested, people } = comparison;

  const figure = (loss: Schemas["Loss"] | null) => loss && lossFigure(loss, value);
  return (
    <>
      <p>The most that you can lose, against the best portfolio by your own weights:</p>
      <Table
        label="Greatest loss"
        rows={lossRows(comparison)}
        rowKey={({ field }) => field}
        columns={[
          { key: "name", header: "Portfolio", cell: ({ name }) => `Under ${name}` },
          { key: "own", header: "You", numeric: true, cell: ({ field }) => figure(own[field]) },
          {
            key: "any",
            header: "Anyone",
            numeric: true,
            cell: ({ field }) => figure(comparison[field]),
          },
        ]}
      />
      {contested.length > 0 && (
        <Disclosure title={`Contested projects (${contested.length})`}>
          <ProjectTable
            projects={contested.map(({ id, name }) => ({ id, name }))}
            label="Contested projects"
            rows={contested}
            rowKey={({ id }) => id}
            columns={[
              { key: "name", header: "Project", cell: ({ name }) => name },
              {
                key: "own",
                header: "You",
                cell: (project) => <Pick project={project} funds={own.funds} />,
              },
              { key: "all", header: `Of ${people}`, numeric: true, cell: (one) => one.supporters },
            ]}
          />
        </Disclosure>
      )}
    </>
  );
}
