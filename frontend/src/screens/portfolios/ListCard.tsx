import { ChevronLeft, ChevronRight } from "lucide-react";
import type { Model, SolvedPhase } from "@/api/types";
import { RangeBar } from "@/charts/RangeBar";
import { CountedCost } from "@/features/decision/CountedCost";
import { RULE_ADJECTIVES, ruleLabel } from "@/model/decisionRules";
import { countedLabel, labelOf } from "@/model/labels";
import {
  formatRegret,
  formatTotal,
  formatValue,
  hasExactRegrets,
  type Point,
  type Portfolio,
  portfolioName,
} from "@/model/measures";
import { Button, IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatNumber, formatRange } from "@/ui/format";
import { Select } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { EmptyState, ErrorState, Loading } from "@/ui/states";
import { type Column, Table } from "@/ui/Table";
import { useSearchSetting } from "@/ui/useSearchSetting";
import type { BrowsingProps } from "./PlotCard";
import styles from "./portfolios.module.css";
import { PAGE_SIZE, usePortfolioPage, useSample } from "./queries";
import { SIDES } from "./useView";

const COLUMN_SETS = [
  { value: "value", label: "Value and cost" },
  { value: "criteria", label: "Criterion totals" },
];

export function ListCard({ phase, view, pair }: BrowsingProps) {
  const { data, error, refetch, isPlaceholderData } = usePortfolioPage(phase, view);
  const [asked, setColumns] = useSearchSetting("columns");
  const showing = asked === "criteria" ? asked : "value";
  const rows = data?.portfolios ?? [];
  // The bars keep one scale from page to page.
  const scaled = [...rows, ...(useSample(phase, view).data?.points ?? [])];

  const sides = (portfolio: Portfolio) =>
    SIDES.map((side) => (
      <Button
        key={side}
        small
        className={styles.side}
        aria-label={`Compare ${portfolioName(portfolio)} as ${side}`}
        aria-pressed={pair[side]?.index === portfolio.index}
        onClick={() => view.pick(side, portfolio.index)}
      >
        {side}
      </Button>
    ));
  const columns: Column<Portfolio>[] = [
    { key: "name", header: "Portfolio", cell: (portfolio) => <Name {...{ portfolio, phase }} /> },
    ...(showing === "value"
      ? valueColumns(phase.model, hasExactRegrets(phase.result), scaled)
      : totalColumns(phase.model)),
    ...(data?.total === 1 ? [] : [{ key: "sides", header: "Compare", numeric: true, cell: sides }]),
  ];

  const filtered = data && view.filters.length > 0;
  return (
    <Card
      title="List of portfolios"
      note={filtered && `${formatNumber(data.matching)} of ${formatNumber(data.total)} match`}
      actions={
        <Select label="Columns" value={showing} options={COLUMN_SETS} onChange={setColumns} />
      }
    >
      {error && <ErrorState error={error} onRetry={refetch} />}
      {!data && !error && <Loading />}
      {data?.matching === 0 && (
        <EmptyState
          title="No portfolio matches"
          action={<Button onClick={() => view.setFilters([])}>Clear the filters</Button>}
        >
          {data.exact
            ? "Any portfolio that passes these filters is dominated, or breaks a budget or a rule."
            : "None was found, but the list is incomplete."}
        </EmptyState>
      )}
      {rows.length > 0 && (
        <div aria-busy={isPlaceholderData}>
          <Table
            label="Portfolios"
            {...{ columns, rows }}
            rowKey={({ index }) => index}
            sort={view.sort}
            onSort={view.setSort}
          />
        </div>
      )}
      {data && data.matching > rows.length && (
        <Pager page={view.page} count={data.matching} onTurn={view.setPage} />
      )}
    </Card>
  );
}

function Name({ portfolio, phase }: { portfolio: Portfolio; phase: SolvedPhase }) {
  return (
    <span className={styles.name}>
      {portfolioName(portfolio)}{" "}
      <small>
        {portfolio.recommended_by
          .map((rule) => ruleLabel(phase.result, rule, RULE_ADJECTIVES[rule]))
          .join(", ")}
      </small>
    </span>
  );
}

function numbers(key: string, header: string, cell: Column<Portfolio>["cell"]): Column<Portfolio> {
  return { key, header, cell, numeric: true, sortable: true };
}

function valueColumns(model: Model, exact: boolean, scaled: Point[]): Column<Portfolio>[] {
  const least = Math.min(...scaled.map((row) => row.value_low));
  const span = Math.max(...scaled.map((row) => row.value_high)) - least || 1;
  const bar = ({ value_low: low, value_high: high }: Portfolio) => (
    <RangeBar low={(low - least) / span} high={(high - least) / span} />
  );
  return [
    numbers("size", "Projects", ({ size }) => formatNumber(size)),
    numbers("value_low", "Worst case", (row) => formatValue(row.value_low)),
    { key: "range", header: "Value", cell: bar, width: "12%" },
    { ...numbers("value_high", "Best case", (row) => formatValue(row.value_high)), width: "6rem" },
    numbers("regret", "Regret", (row) => formatRegret(row, exact)),
    ...(model.resources ?? []).map((resource) =>
      numbers(`costs.${resource.id}`, countedLabel(model, resource), (row) => (
        <CountedCost
          cost={[row.costs_low[resource.id] ?? 0, row.costs_high[resource.id] ?? 0]}
          resource={resource}
        />
      )),
    ),
  ];
}

function totalColumns(model: Model): Column<Portfolio>[] {
  return model.criteria.map((criterion) => ({
    ...numbers(`totals_low.${criterion.id}`, "", (row) => formatTotal(criterion, row)),
    header: (
      <span className={styles.stacked}>
        {labelOf(criterion)} <small>{criterion.unit}</small>
      </span>
    ),
  }));
}

interface PagerProps {
  page: number;
  count: number;
  onTurn: (page: number) => void;
}

function Pager({ page, count, onTurn }: PagerProps) {
  const pages = Math.ceil(count / PAGE_SIZE);
  const [first, last] = [(page - 1) * PAGE_SIZE + 1, Math.min(page * PAGE_SIZE, count)];
  return (
    <Row className={styles.pager}>
      <Hint role="status">
        {page > pages ? "Past the last" : formatRange(first, last)} of {formatNumber(count)}
      </Hint>
      <IconButton
        label="Previous page"
        busy={page === 1}
        onClick={() => onTurn(Math.min(page - 1, pages))}
      >
        <ChevronLeft />
      </IconButton>
      <IconButton label="Next page" busy={page >= pages} onClick={() => onTurn(page + 1)}>
        <ChevronRight />
      </IconButton>
    </Row>
  );
}
