import type { ComponentProps } from "react";
import { Stack } from "./layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "./ProjectFilter";
import type { Findable } from "./projectQuery";
import { Table } from "./Table";

type ProjectTableProps<Item> = Omit<ComponentProps<typeof Table<Item>>, "rowKey" | "footer"> & {
  projects: readonly Findable[];
  /** The id of the row's project. */
  rowKey: (item: Item) => string;
};

/** A table with a row for each project, under a `ProjectFilter` once it is long. */
export function ProjectTable<Item>({ projects, rows, ...table }: ProjectTableProps<Item>) {
  const filter = useProjectFilter(projects);
  const found = rows.filter((row) => filter.keeps(table.rowKey(row)));
  return (
    <Stack gap={2}>
      <ProjectFilter filter={filter} count={rows.length} within={`“${table.label}”`} />
      {filter.active && found.length === 0 ? (
        <NoMatch filter={filter} />
      ) : (
        <Table {...table} rows={found} />
      )}
    </Stack>
  );
}
