import type { Schemas } from "@/api/types";
import { NameLists } from "@/features/phases/ProjectNames";
import { type Source, useConsensus } from "@/features/rounds/queries";
import { consensusInWords, pooledInWords } from "@/features/rounds/wording";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Help } from "@/ui/Help";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { LoadingOrError, Progress } from "@/ui/states";

export function ConsensusCard({ source }: { source: Source }) {
  const { data, error, refetch } = useConsensus(source);
  const pending = <LoadingOrError {...{ error, refetch }} />;
  const help = (
    <Help topic="Consensus and the pooled result">
      <p>A consensus project is Fund in each person’s view, taken alone.</p>
      <p>
        The pooled result is another thing. Covering also admits the compromises between views, so
        it can fund fewer projects. A tighter pooling can fund a project that some view does not.
      </p>
      <p>In a round of scores, a view keeps the present score wherever that person gave none.</p>
    </Help>
  );
  return (
    <Card title="Consensus" note="Fund in every view" actions={help}>
      {data ? <Findings consensus={data} /> : pending}
    </Card>
  );
}

function Findings({ consensus }: { consensus: Schemas["Consensus"] }) {
  const { state, failure, views, computed, names, pooled, unproven } = consensus;
  if (failure) return <Notice tone="error">{failure.detail}</Notice>;
  if (state === "computing") {
    return (
      <>
        <p>
          Working out what each view would fund: {computed} of {views} done.
        </p>
        <Progress label="Views worked out" fraction={computed / views} />
      </>
    );
  }
  const [agreed, core] = [consensus.core_in_every_view, pooled?.core ?? []];
  const estimated = pooled?.exact === false ? difference(core, pooled.proven) : [];
  const inDoubt = [...unproven, ...estimated];
  const chosen = new Set([...(consensus.chosen ?? []), ...(pooled?.chosen ?? [])]);
  const hedge = (id: string) => {
    if (chosen.has(id)) return " (by choice)";
    return inDoubt.includes(id) ? " (estimate)" : "";
  };
  const heading = (words: string, ids: string[]): [string, string[]] => [
    `${words} (${ids.length})`,
    ids,
  ];
  const lists =
    pooled && !pooled.too_early
      ? [
          heading("In every view, and in the pooled result", intersection(agreed, core)),
          heading("In every view only", difference(agreed, core)),
          heading("In the pooled result only", difference(core, agreed)),
        ]
      : [heading("In every view", agreed)];
  return (
    <>
      <p>
        <b>{consensusInWords(consensus)}</b> {pooledInWords(consensus)}
      </p>
      <NameLists lists={lists} nameOf={(id) => (names[id] ?? id) + hedge(id)} />
      <Hint>
        {formatCount(views, "view")}, tried on phase {consensus.phase}.
        {consensus.left_out > 0 &&
          ` ${consensus.left_out} had no result. A view has none if the statements in force exclude it, or if it leaves too much open to solve alone.`}
      </Hint>
    </>
  );
}

function intersection(ids: string[], others: string[]): string[] {
  return ids.filter((id) => others.includes(id));
}

function difference(ids: string[], others: string[]): string[] {
  return ids.filter((id) => !others.includes(id));
}
