import clsx from "clsx";
import { type ReactNode, useState } from "react";
import { Button } from "@/ui/Button";
import { formatNumber } from "@/ui/format";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
import type { Findable } from "@/ui/projectQuery";
import styles from "./phases.module.css";

/** Names no longer than this, such as ids, share their lines. */
const SHORT_NAME = 8;
const SHOWN_AT_FIRST = { short: 24, long: 4 };

interface NameListsProps {
  /** Project ids under a heading each. An empty list is left out. */
  lists: [heading: ReactNode, ids: string[]][];
  nameOf: (id: string) => string;
  /** With their tags, for filtering a long list. */
  projects?: readonly Findable[];
  onSelect?: (projectId: string) => void;
}

export function NameLists({ lists, ...naming }: NameListsProps) {
  return (
    <dl className={styles.nameLists}>
      {lists.map(
        ([heading, ids], row) =>
          ids.length > 0 && (
            // biome-ignore lint/suspicious/noArrayIndexKey: the rows never move.
            <div key={row}>
              <dt>{heading}</dt>
              <dd>
                <Names ids={ids} {...naming} />
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}

type NamesProps = Omit<NameListsProps, "lists"> & { ids: string[] };

/** The first few names, and the rest on request. */
function Names({ ids, nameOf, projects, onSelect }: NamesProps) {
  const [whole, setWhole] = useState(false);
  const known = new Map(projects?.map((project) => [project.id, project]));
  const filter = useProjectFilter(ids.map((id) => known.get(id) ?? { id, name: nameOf(id) }));
  const short = ids.every((id) => nameOf(id).length <= SHORT_NAME && !nameOf(id).includes(" "));
  const fitting = SHOWN_AT_FIRST[short ? "short" : "long"];
  // One more name takes no more room than the link that would hide it.
  const first = ids.length <= fitting + 1 ? ids : ids.slice(0, fitting);
  const shown = whole ? ids.filter(filter.keeps) : first;
  return (
    <>
      {whole && <ProjectFilter filter={filter} count={ids.length} within="these projects" />}
      <ul className={clsx(styles.names, short && styles.short)}>
        {shown.map((id) => (
          <li key={id}>
            {onSelect ? (
              <ProjectLink onClick={() => onSelect(id)}>{nameOf(id)}</ProjectLink>
            ) : (
              nameOf(id)
            )}
          </li>
        ))}
      </ul>
      {shown.length === 0 && <NoMatch filter={filter} />}
      {first.length < ids.length && (
        <Button variant="link" onClick={() => setWhole(!whole)}>
          {whole ? "Show fewer" : `and ${formatNumber(ids.length - first.length)} more`}
        </Button>
      )}
    </>
  );
}

/** A project's name that opens its details. It keeps the colour of the text around it. */
export function ProjectLink(props: { onClick: () => void; children: ReactNode }) {
  return <Button variant="link" className={styles.projectLink} {...props} />;
}
