import { createContext, use } from "react";
import type { Phase, Project } from "@/api/types";
import { standingsById } from "@/charts/bandData";
import { labelOf } from "@/model/labels";
import type { Option } from "@/ui/inputs";
import { STATUS_WORDS } from "@/ui/status";

export interface Composing {
  /** The phase that the statement will build on. */
  base: Phase;
  /** The phase that was the base when the facilitator began, or null while they have not. */
  begunOn: number | null;
  /** The project that the form was opened for. */
  project?: string;
  onSent: () => void;
}

export const ComposingContext = createContext<Composing | null>(null);

export function useComposing(): Composing {
  const composing = use(ComposingContext);
  if (!composing) throw new Error("A statement form belongs inside the composer.");
  return composing;
}

/** The part with this id, or the first if another facilitator has removed it meanwhile. */
export function chosen<Part extends { id: string }>(parts: Part[], id?: string): Part {
  const part = parts.find((each) => each.id === id) ?? parts[0];
  if (!part) throw new Error("There is nothing to choose from.");
  return part;
}

/** The projects under their statuses, those to discuss first. */
export function projectOptions({ model, result }: Phase): Option[] {
  const standings = standingsById(result ?? { projects: [] });
  const option = (project: Project) => {
    const status = standings.get(project.id)?.status;
    return { value: project.id, label: labelOf(project), group: status && STATUS_WORDS[status] };
  };
  const open = ({ group }: Option) => Number(group === STATUS_WORDS.borderline);
  return model.projects.map(option).toSorted((one, other) => open(other) - open(one));
}
