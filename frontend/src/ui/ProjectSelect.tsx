import * as Radix from "@radix-ui/react-popover";
import { Search } from "lucide-react";
import { type ComponentProps, useState } from "react";
import { IconButton } from "./Button";
import { formatNumber } from "./format";
import { type Option, Select } from "./inputs";
import { Hint } from "./layout";
import overlays from "./overlays.module.css";
import { ProjectFilter, useProjectFilter } from "./ProjectFilter";
import styles from "./ProjectFilter.module.css";
import type { Findable } from "./projectQuery";

/** A drop-down with fewer entries than this shows them all at once, and needs no search. */
const NEEDED_FROM = 25;
const MOST_SHOWN = 100;

interface ProjectFinderProps {
  projects: readonly Findable[];
  /** Those of the drop-down, by project id. */
  options: readonly Option[];
  onPick: (projectId: string) => void;
}

type ProjectSelectProps = ComponentProps<typeof Select<string>> & { projects: readonly Findable[] };

/** A drop-down whose values are project ids, with a search beside it once it is long. */
export function ProjectSelect({ projects, ...select }: ProjectSelectProps) {
  if (select.options.length < NEEDED_FROM) return <Select {...select} />;
  return (
    <span className={styles.chooser}>
      <Select {...select} />
      <ProjectFinder projects={projects} options={select.options} onPick={select.onChange} />
    </span>
  );
}

/** Stands beside a long drop-down of projects, to pick one of them by a search or a tag. */
export function ProjectFinder({ onPick, ...lists }: ProjectFinderProps) {
  const [open, setOpen] = useState(false);
  if (lists.options.length < NEEDED_FROM) return null;
  return (
    <Radix.Root modal open={open} onOpenChange={setOpen}>
      <Radix.Trigger asChild>
        <IconButton small label="Search this list" className={styles.opener}>
          <Search />
        </IconButton>
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className={`${overlays.menu} ${styles.finder}`}
          aria-label="Search this list"
          sideOffset={4}
          collisionPadding={12}
        >
          <Matches
            {...lists}
            onPick={(id) => {
              setOpen(false);
              onPick(id);
            }}
          />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

function Matches({ projects, options, onPick }: ProjectFinderProps) {
  const filter = useProjectFilter(projects);
  const found = options.filter(({ value }) => filter.keeps(value));
  return (
    <>
      <ProjectFilter filter={filter} within="the choices" />
      <div className={styles.matches}>
        {found.slice(0, MOST_SHOWN).map(({ value, label, group }) => (
          <button key={value} type="button" onClick={() => onPick(value)}>
            {label} <small>{group}</small>
          </button>
        ))}
        {found.length === 0 && <Hint>No project matches.</Hint>}
        {found.length > MOST_SHOWN && (
          <Hint>and {formatNumber(found.length - MOST_SHOWN)} more</Hint>
        )}
      </div>
    </>
  );
}
