import { useDeferredValue, useMemo, useState } from "react";
import { Button } from "./Button";
import { Select, TextInput } from "./inputs";
import styles from "./ProjectFilter.module.css";
import {
  dividingTags,
  type Findable,
  matcher,
  type ProjectQuery,
  type TagValue,
  tagLabel,
} from "./projectQuery";
import { EmptyState } from "./states";

/** A shorter list is read faster than it is searched. */
const SEARCHABLE_FROM = 13;

export interface QueryControl {
  projects: readonly Findable[];
  query: ProjectQuery;
  setQuery: (query: ProjectQuery) => void;
}

export interface Filter extends QueryControl {
  /** Whether anything is asked for. */
  active: boolean;
  keeps: (projectId: string) => boolean;
}

/** The state of a `ProjectFilter`. Give it all the model's projects, and filter rows by `keeps`. */
export function useProjectFilter(projects: readonly Findable[]): Filter {
  const [query, setQuery] = useState<ProjectQuery>({ search: "" });
  const asked = useDeferredValue(query);
  const kept = useMemo(
    () => isActive(asked) && new Set(projects.filter(matcher(asked)).map(({ id }) => id)),
    [projects, asked],
  );
  const keeps = (id: string) => !kept || kept.has(id);
  return { projects, query, setQuery, active: Boolean(kept), keeps };
}

interface ProjectFilterProps {
  filter: QueryControl;
  /** The length of the whole list. With it, a short list goes without the controls. */
  count?: number;
  /** Tells the controls apart where a screen has several lists: "the timeline". */
  within?: string;
}

/** A search box, and a choice of tag where the projects have any. */
export function ProjectFilter({ filter, count, within }: ProjectFilterProps) {
  const { projects, query, setQuery } = filter;
  const tags = useMemo(() => dividingTags(projects), [projects]);
  if (count !== undefined && count < SEARCHABLE_FROM && !isActive(query)) return null;
  const offered = [...tags].flatMap(([tag, values]) =>
    values.map((value) => optionOf([tag, value])),
  );
  // A choice that no project has any more stays in sight, since it still hides them.
  const chosen = query.tag && optionOf(query.tag);
  if (chosen && !offered.some(({ value }) => value === chosen.value)) offered.push(chosen);
  return (
    <div className={styles.filter}>
      <TextInput
        type="search"
        label={within ? `Search ${within}` : "Find a project"}
        placeholder="Find a project"
        value={query.search}
        onChange={(search) => setQuery({ ...query, search })}
      />
      {offered.length > 0 && (
        <Select
          label={within ? `Filter ${within} by tag` : "Filter by tag"}
          value={chosen?.value ?? "null"}
          options={[{ value: "null", label: "Any tag" }, ...offered]}
          onChange={(tag) => setQuery({ ...query, tag: JSON.parse(tag) })}
        />
      )}
    </div>
  );
}

/** In place of a list that has no row left. */
export function NoMatch({ filter: { query, setQuery } }: { filter: QueryControl }) {
  const clear = <Button onClick={() => setQuery({ search: "" })}>Clear the search</Button>;
  return <EmptyState title="No project matches" action={isActive(query) && clear} />;
}

export function isActive({ search, tag }: ProjectQuery): boolean {
  return Boolean(search.trim() || tag);
}

function optionOf(tag: TagValue) {
  return { value: JSON.stringify(tag), label: tagLabel(tag), group: tag[0] };
}
