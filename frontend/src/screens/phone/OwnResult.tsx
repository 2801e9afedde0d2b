import type { Schemas } from "@/api/types";
import { Disagreement } from "@/features/rounds/Disagreement";
import { useConsensus } from "@/features/rounds/queries";
import { consensusInWords, pooledInWords } from "@/features/rounds/wording";
import { Card } from "@/ui/Card";
import { ownValue } from "@/ui/collections";
import { Disclosure } from "@/ui/Disclosure";
import { countOrNone } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { ProjectTable } from "@/ui/ProjectTable";
import { StatusBadge } from "@/ui/StatusBadge";
import { EmptyState, Loading, LoadingOrError } from "@/ui/states";
import { STATUSES, type Status } from "@/ui/status";
import type { Device } from "./devices";
import { OwnLoss } from "./OwnLoss";
import styles from "./phone.module.css";

type Consensus = Schemas["Consensus"];

interface OwnResultProps {
  device: Device;
  round: Schemas["RoundSummary"];
}

/** After the reveal: what this person's view would fund, beside the group's result. */
export function OwnResult({ device: { session, token }, round }: OwnResultProps) {
  const { data, error, refetch } = useConsensus({ session, token, round });
  if (!data) return <LoadingOrError {...{ error, refetch }} />;
  if (data.views === 0) return <EmptyState title="Nobody answered this round" />;
  return (
    <>
      {round.kind === "weights" && <OwnLoss source={{ session, token, round }} />}
      <Card title={data.own ? "Your view beside the group’s" : "The group’s result"}>
        <Fundings consensus={data} />
      </Card>
      <Card title="Where people differ">
        <Disagreement source={{ session, token, round }} most={5} />
      </Card>
    </>
  );
}

function Fundings({ consensus }: { consensus: Consensus }) {
  const { own, pooled, own_failure: excluded, failure, state } = consensus;
  if (!pooled && failure) return <Notice tone="error">{failure.detail}</Notice>;
  if (!pooled && (state === "computing" || consensus.pooled_phase !== null)) {
    return <Loading>Working out what each view would fund…</Loading>;
  }
  if (!pooled && !own)
    return <Notice>What was agreed earlier rules out every view of this round.</Notice>;
  const projects = Object.keys(consensus.names);
  const [mine, theirs] = [own, pooled].map((each) => (each?.too_early ? null : each));
  const listed = { ...consensus, own: mine ?? null, pooled: theirs ?? null };
  const either = theirs ?? mine;
  const compared = either && compareFundings(projects, mine ?? either, either);
  return (
    <>
      {own?.too_early && <p>It is too early to say what your view would fund.</p>}
      {own && !own.too_early && (
        <p>
          Within what was agreed earlier, your view {own.exact ? "would" : "may"} fund{" "}
          <b>{countOrNone(own.core.length, "project")}</b>{" "}
          {own.exact ? "for certain" : "(estimate)"}.
        </p>
      )}
      {pooled && <p>{pooledInWords(consensus)}</p>}
      {excluded && <Notice title="Your view has no result of its own">{excluded.detail}</Notice>}
      {!own && !excluded && state === "computing" && (
        <Hint>
          Still working out each person’s own view: {consensus.computed} of {consensus.views} done.
        </Hint>
      )}
      {compared && compared.differing.length > 0 && (
        <>
          <h3>Where you differ ({compared.differing.length})</h3>
          <Standings label="Where you differ" consensus={listed} projects={compared.differing} />
        </>
      )}
      {compared && (
        <Disclosure
          title={`${mine && theirs ? "The same in both" : "Every project"} (${compared.agreeing.length})`}
        >
          <Standings label="The other projects" consensus={listed} projects={compared.agreeing} />
        </Disclosure>
      )}
      {state === "done" && <Hint>{consensusInWords(consensus)}</Hint>}
    </>
  );
}

function Standings(props: { label: string; consensus: Consensus; projects: string[] }) {
  const { own, pooled, names } = props.consensus;
  const projects = props.projects.map((id) => ({ id, name: names[id] }));
  const column = (header: string, funding: Schemas["Funding"] | null) =>
    funding
      ? [
          {
            key: header,
            header,
            cell: (id: string) => (
              <>
                <StatusBadge {...standingIn(funding, id)} />
                {optionInWords(props.consensus, funding, id)}
              </>
            ),
          },
        ]
      : [];
  return (
    <div className={styles.standings}>
      <ProjectTable
        projects={projects}
        label={props.label}
        rows={props.projects}
        rowKey={(id) => id}
        columns={[
          { key: "name", header: "Project", cell: (id) => names[id] },
          ...column("You", own),
          ...column("Group", pooled),
        ]}
      />
    </div>
  );
}

type Funding = Schemas["Funding"];

export function standingIn(funding: Funding, project: string) {
  const proven = funding.exact || funding.proven.includes(project);
  const otherwise = funding.borderline.includes(project) ? "borderline" : "exterior";
  const status: Status = funding.core.includes(project) ? "core" : otherwise;
  return { status, proven, chosen: funding.chosen?.includes(project) };
}

/** What follows the status of a funded project that has options. */
function optionInWords(consensus: Consensus, funding: Funding, project: string) {
  const names = ownValue(consensus.option_names, project);
  if (!names || !funding.core.includes(project)) return null;
  const option = ownValue(funding.options, project);
  return (
    <Hint>{option === undefined ? "Level still open" : (ownValue(names, option) ?? option)}</Hint>
  );
}

/** The projects on which two results differ and agree, each with what `own` funds first. */
export function compareFundings(projects: string[], own: Funding, pooled: Funding) {
  const rank = (funding: Funding, id: string) => STATUSES.indexOf(standingIn(funding, id).status);
  const ordered = projects.toSorted((one, other) => rank(own, one) - rank(own, other));
  const agree = (id: string) =>
    rank(own, id) === rank(pooled, id) &&
    ownValue(own.options, id) === ownValue(pooled.options, id);
  return { differing: ordered.filter((id) => !agree(id)), agreeing: ordered.filter(agree) };
}
