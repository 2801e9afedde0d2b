import { X } from "lucide-react";
import { labelOf, optionsOf } from "@/model/labels";
import { Button } from "@/ui/Button";
import { Select } from "@/ui/inputs";
import styles from "../projects.module.css";
import type { Entry } from "../sheet/sheet";

interface PickerProps {
  projects: Entry[];
  value: string[];
  onChange: (ids: string[]) => void;
}

/** A few projects, named within a sentence. */
export function ProjectPicker({ projects, value, onChange }: PickerProps) {
  const others = projects.filter(({ id }) => !value.includes(id));
  const chosen = value.flatMap((id) => projects.find((project) => project.id === id) ?? []);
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
        value=""
        options={[{ value: "", label: "name a project…" }, ...optionsOf(others)]}
        onChange={(id) => onChange([...value, id])}
      />
    </>
  );
}
