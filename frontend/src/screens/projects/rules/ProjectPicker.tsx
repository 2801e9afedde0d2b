import { X } from "lucide-react";
import { useRef, useState } from "react";
import { labelOf, optionsOf } from "@/model/labels";
import { Button } from "@/ui/Button";
import { Select } from "@/ui/inputs";
import { ProjectFinder } from "@/ui/ProjectSelect";
import styles from "../projects.module.css";
import type { SheetProject } from "../sheet/sheet";

interface PickerProps {
  projects: SheetProject[];
  value: string[];
  onChange: (ids: string[]) => void;
}

/** A few projects, named within a sentence. */
export function ProjectPicker({ projects, value, onChange }: PickerProps) {
  const others = projects.filter(({ id }) => !value.includes(id));
  const chosen = value.flatMap((id) => projects.find((project) => project.id === id) ?? []);
  // A closed select fires a change for each arrow key, so only Enter or leaving it adds a project.
  const browsing = useRef(false);
  const [shown, setShown] = useState("");

  function add(id: string) {
    setShown("");
    if (id) onChange([...value, id]);
  }

  return (
    <>
      {chosen.map((project) => (
        <Button
          key={project.id}
          small
          className={styles.chip}
          aria-label={`Leave out ${labelOf(project)}`}
          onClick={() => onChange(value.filter((id) => id !== project.id))}
        >
          {labelOf(project)} <X />
        </Button>
      ))}
      <Select
        label="Name a project"
        value={shown}
        options={[{ value: "", label: "name a project…" }, ...optionsOf(others)]}
        onChange={(id) => (browsing.current ? setShown(id) : add(id))}
        onKeyDown={(event) => {
          browsing.current = event.key !== "Enter";
          if (browsing.current || !shown) return;
          event.preventDefault();
          add(shown);
        }}
        onKeyUp={() => {
          browsing.current = false;
        }}
        onPointerDown={() => {
          browsing.current = false;
        }}
        onBlur={() => add(shown)}
      />
      <ProjectFinder projects={projects} options={optionsOf(others)} onPick={add} />
    </>
  );
}
