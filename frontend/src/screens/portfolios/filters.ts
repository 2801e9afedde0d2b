import { type Measure, rounded } from "@/model/measures";
import { formatAmount } from "@/ui/format";

const FILTER_KINDS = ["at_least", "at_most", "including", "excluding"] as const;

export type FilterKind = (typeof FILTER_KINDS)[number];

/** As the address and the API both spell it: `at_most=regret:0.5`, `including=P12`. */
export interface Filter {
  kind: FilterKind;
  value: string;
}

export interface Vocabulary {
  measures: Measure[];
  /** Labels by id. */
  projects: Map<string, string>;
}

/** The filters in an address that make sense in this phase, each in words. */
export function readFilters(search: URLSearchParams, known: Vocabulary) {
  return FILTER_KINDS.flatMap((kind) =>
    [...new Set(search.getAll(kind))].flatMap((value) => {
      const text = describe({ kind, value }, known);
      return text ? [{ kind, value, text }] : [];
    }),
  );
}

/** A new filter takes the place of one that it would repeat or contradict outright. */
export function withFilter(filters: Filter[], added: Filter): Filter[] {
  return [...filters.filter((filter) => subject(filter) !== subject(added)), added];
}

export function toQuery(filters: Filter[]): Record<FilterKind, string[]> {
  const valuesOf = (wanted: FilterKind) =>
    filters.filter(({ kind }) => kind === wanted).map(({ value }) => value);
  return {
    at_least: valuesOf("at_least"),
    at_most: valuesOf("at_most"),
    including: valuesOf("including"),
    excluding: valuesOf("excluding"),
  };
}

/** The API compares exact figures, so each bound is widened to all that is shown as within it. */
export function asShown(filters: Filter[], measures: Measure[]): Filter[] {
  return filters.map((filter) => {
    if (!isBound(filter)) return filter;
    const { column, amount } = split(filter);
    const round = measures.find(({ value }) => value === column)?.round ?? rounded;
    const outward = filter.kind === "at_most" ? 1 : -1;
    // Rounding keeps the order and moves no figure by as much as 1, so the edge can be bisected.
    let [inside, outside] = [amount, amount + outward];
    for (let step = 0; step < 64; step++) {
      const middle = (inside + outside) / 2;
      if ((round(middle) - amount) * outward <= 0) inside = middle;
      else outside = middle;
    }
    return { kind: filter.kind, value: `${column}:${inside}` };
  });
}

function isBound({ kind }: Filter): boolean {
  return kind === "at_least" || kind === "at_most";
}

function subject(filter: Filter): string {
  return isBound(filter) ? `${filter.kind} ${split(filter).column}` : `project ${filter.value}`;
}

/** An id may hold a colon of its own. */
function split({ value }: Filter) {
  const [, column, digits] = /^(.+):(-?[\d.]+(?:e[-+]?\d+)?)$/.exec(value) ?? [];
  return { column, amount: Number(digits) };
}

function describe(filter: Filter, { measures, projects }: Vocabulary): string | undefined {
  if (!isBound(filter)) {
    const name = projects.get(filter.value);
    return name && `${filter.kind === "including" ? "With" : "Without"} ${name}`;
  }
  const { column, amount } = split(filter);
  const measure = measures.find(({ value }) => value === column);
  if (!measure || !Number.isFinite(amount)) return undefined;
  return `${measure.label} ${filter.kind.replace("_", " ")} ${formatAmount(amount, measure.unit)}`;
}
