import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { projectOptions } from "@/model/bands";
import type { Measure } from "@/model/measures";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { NumberInput, type Option, Select, Sentence } from "@/ui/inputs";
import { Row } from "@/ui/layout";
import { ProjectSelect } from "@/ui/ProjectSelect";
import { type Filter, type FilterKind, withFilter } from "./filters";
import type { BrowsingProps } from "./PlotCard";
import styles from "./portfolios.module.css";

const MEMBERSHIPS: Option<FilterKind>[] = [
  { value: "including", label: "With" },
  { value: "excluding", label: "Without" },
];
const BOUNDS: Option<FilterKind>[] = [
  { value: "at_most", label: "at most" },
  { value: "at_least", label: "at least" },
];

export function FilterCard({ phase, view }: Omit<BrowsingProps, "pair">) {
  const { filters, setFilters, measures } = view;
  const onAdd = (filter: Filter) => setFilters(withFilter(filters, filter));
  return (
    <Card title="Show only portfolios">
      <div>
        <MembershipForm phase={phase} onAdd={onAdd} />
        <BoundForm measures={measures} onAdd={onAdd} />
      </div>
      {filters.length > 0 && (
        <Row>
          {filters.map((filter) => (
            <Button
              key={filter.kind + filter.value}
              small
              className={styles.chip}
              aria-label={`Remove the filter: ${filter.text}`}
              onClick={() => setFilters(filters.filter((each) => each !== filter))}
            >
              {filter.text} <X />
            </Button>
          ))}
        </Row>
      )}
    </Card>
  );
}

type OnAdd = (filter: Filter) => void;

function MembershipForm({ phase, onAdd }: Pick<BrowsingProps, "phase"> & { onAdd: OnAdd }) {
  const projects = projectOptions(phase);
  const [kind, setKind] = useState<FilterKind>("including");
  const [value, setValue] = useState(projects[0]?.value ?? "");
  return (
    <FilterForm label="Filter by project" filter={{ kind, value }} onAdd={onAdd}>
      <Select label="With or without" value={kind} options={MEMBERSHIPS} onChange={setKind} />{" "}
      <ProjectSelect
        label="Project"
        projects={phase.model.projects}
        value={value}
        options={projects}
        onChange={setValue}
      />
    </FilterForm>
  );
}

function BoundForm({ measures, onAdd }: { measures: Measure[]; onAdd: OnAdd }) {
  const [column, setColumn] = useState("regret");
  const [kind, setKind] = useState<FilterKind>("at_most");
  const [amount, setAmount] = useState<number | null>(null);
  const unit = measures.find(({ value }) => value === column)?.unit;
  const filter = Number.isFinite(amount) ? { kind, value: `${column}:${amount}` } : null;
  return (
    <FilterForm label="Filter by number" filter={filter} onAdd={onAdd}>
      <Select label="Measure" value={column} options={measures} onChange={setColumn} />{" "}
      <Select label="At most or at least" value={kind} options={BOUNDS} onChange={setKind} />{" "}
      <NumberInput label="Limit" unit={unit} value={amount} onChange={setAmount} />
    </FilterForm>
  );
}

interface FilterFormProps {
  label: string;
  filter: Filter | null;
  onAdd: OnAdd;
  children: ReactNode;
}

function FilterForm({ label, filter, onAdd, children }: FilterFormProps) {
  return (
    <form
      className={styles.filter}
      onSubmit={(event) => {
        event.preventDefault();
        if (filter) onAdd(filter);
      }}
    >
      <Sentence>{children}</Sentence>
      <Button small type="submit" aria-label={label} busy={!filter}>
        Filter
      </Button>
    </form>
  );
}
