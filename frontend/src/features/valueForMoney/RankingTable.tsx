import { Check } from "lucide-react";
import type { Model, Resource, Schemas } from "@/api/types";
import { ColourKey } from "@/charts/ColourKey";
import { labelWith } from "@/model/plans";
import { sum } from "@/ui/collections";
import { formatNumber, formatPercent, formatRange, formatRounded } from "@/ui/format";
import { type Column, Table } from "@/ui/Table";
import { benchmarkOf, logAxis } from "./axis";
import styles from "./ranking.module.css";

type Ranking = Schemas["ValueForMoney"];
type Ranked = Schemas["RankedProject"] & { place: number };
type NameOf = (id: string) => string;

interface RankingTableProps {
  model: Model;
  ranking: Ranking;
  resource: Resource;
  rows: Ranked[];
  /** Of an objective or a criterion. */
  nameOf: NameOf;
}

export function RankingTable({ model, ranking, resource, rows, nameOf }: RankingTableProps) {
  const projects = new Map(model.projects.map((each) => [each.id, each]));
  const amount = (value: number) => formatRounded(value, resource.unit);
  const benchmark = benchmarkOf(ranking);
  const multiples = ({ ratio_low, ratio, ratio_high }: Schemas["RankedProject"]) =>
    [ratio_low, ratio, ratio_high].flatMap((each) => (each === null ? [] : [each / benchmark]));
  const axis = logAxis(rows.flatMap(multiples));
  const columns: Column<Ranked>[] = [
    {
      key: "name",
      header: "Project",
      cell: ({ project: id, entry, place, departure, recommended, mandatory }) => {
        const project = projects.get(id);
        return (
          <div className={styles.project}>
            <span>{formatNumber(place + 1)}</span>
            <div>
              {project ? labelWith(project, entry.option) : id}
              {mandatory && <small>Must be funded, so it comes first.</small>}
              {departure && (
                <small>
                  <b>{recommended ? "Taken." : "Passed over."}</b> {departure.text}.
                </small>
              )}
            </div>
          </div>
        );
      },
    },
    { key: "cost", header: "Cost", numeric: true, cell: ({ cost }) => amount(cost) },
    {
      key: "total",
      header: "Running total",
      numeric: true,
      cell: (row) => amount(row.running_cost),
    },
    {
      key: "ratio",
      header: "Value for money",
      cell: (row) => <Ratio multiples={multiples(row)} axis={axis} />,
    },
    {
      key: "parts",
      header: "Value comes from",
      cell: (row) => <Contributions {...{ row, nameOf }} />,
    },
    {
      key: "held",
      header: "Recommended",
      numeric: true,
      cell: ({ recommended }) => recommended && <Check role="img" aria-label="Recommended" />,
    },
  ];
  const divider = {
    after: rows.filter(({ place }) => place < ranking.above_line).length,
    text: `Budget line: ${amount(resource.budget ?? 0)}, with ${amount(ranking.unspent)} left`,
  };
  return (
    <Table
      label="Projects by value for money"
      {...{ columns, rows, divider }}
      rowKey={({ project }) => project}
      maxHeight="max(24rem, 100vh - 14rem)"
    />
  );
}

function Ratio({ multiples, axis }: { multiples: number[]; axis: (multiple: number) => number }) {
  const [low, mid, high] = multiples;
  if (low === undefined || mid === undefined || high === undefined) return "Costs nothing";
  const at = (multiple: number) => `${100 * axis(multiple)}%`;
  const decimals = mid < 10 ? 2 : 0;
  const [figure, range] = [formatNumber(mid, decimals), formatRange(low, high, decimals)];
  return (
    <div className={styles.ratio}>
      <div>
        {figure}×{range !== figure && <small>{range}</small>}
      </div>
      <div className={styles.axis} aria-hidden>
        <span className={styles.line} style={{ left: at(1) }} />
        <span
          className={styles.range}
          style={{ left: at(low), width: `${100 * (axis(high) - axis(low))}%` }}
        />
        <span className={styles.dot} style={{ left: at(mid) }} />
      </div>
    </div>
  );
}

/** The bar shows what adds value. A harm is in the words that go with it. */
function Contributions({ row, nameOf }: { row: Ranked; nameOf: NameOf }) {
  const parts = Object.entries(row.contributions);
  const gains = sum(parts.map(([, part]) => Math.max(part, 0)));
  const [largest] = parts.toSorted(([, one], [, other]) => other - one);
  if (!largest || gains === 0) return "Nothing";
  const said = ([id, part]: [string, number]) => `${nameOf(id)} ${formatPercent(part / gains)}`;
  const words = parts
    .filter(([, part]) => part !== 0)
    .map(said)
    .join(", ");
  return (
    <div className={styles.contributions} role="img" aria-label={words} title={words}>
      <div>
        {parts.map(
          ([id, part], place) =>
            part > 0 && (
              <span key={id} style={{ flexGrow: part / gains, background: shade(place) }} />
            ),
        )}
      </div>
      <small>
        <span>{nameOf(largest[0])}</span> {formatPercent(largest[1] / gains)}
      </small>
    </div>
  );
}

export function ContributionLegend({ ranking, nameOf }: { ranking: Ranking; nameOf: NameOf }) {
  const ids = Object.keys(ranking.projects[0]?.contributions ?? {});
  const entries = ids.map((id, place) => ({ label: nameOf(id), background: shade(place) }));
  return <ColourKey entries={entries} />;
}

/** Blues and violets, clear of the statuses' colours. Neighbours differ in lightness too. */
const SHADES = [
  "#23395d",
  "#8fb4e3",
  "#7a4f9a",
  "#d9c2e8",
  "#3f78c1",
  "#c77dab",
  "#514b6e",
  "#c5dcf2",
];

function shade(place: number): string | undefined {
  return SHADES[place % SHADES.length];
}
