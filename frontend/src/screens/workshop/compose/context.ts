import { createContext, use } from "react";
import type { Phase } from "@/api/types";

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

/** Whether another facilitator has removed the part that was chosen. */
export function isGone(parts: { id: string }[], id?: string): boolean {
  return id !== undefined && parts.every((each) => each.id !== id);
}

/** The part with this id, or else the first. A form must not send anything for one that `isGone`. */
export function chosen<Part extends { id: string }>(parts: Part[], id?: string): Part {
  const part = parts.find((each) => each.id === id) ?? parts[0];
  if (!part) throw new Error("There is nothing to choose from.");
  return part;
}
