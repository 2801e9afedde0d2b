import { createContext, use } from "react";
import type { Phase } from "@/api/types";
import { membersOf } from "@/model/objectives";
import { likelyOrder } from "./ranks";
import { type StateScope, useKeptState } from "./useKeptState";

export interface Composing {
  /** The phase that the statement will build on. */
  base: Phase;
  /** The phase that was the base when the facilitator began, or null while they have not. */
  begunOn: number | null;
  /** The project that the form was opened for. */
  project?: string;
  /** The objective whose members a statement is about, or null for the top of the tree. */
  within: string | null;
  /** Its dialog opens with the form. */
  atOnce?: boolean;
  /** Holds what has been entered in this form. */
  fields: StateScope;
  onSent: () => void;
}

export const ComposingContext = createContext<Composing | null>(null);

export function useComposing(): Composing {
  const composing = use(ComposingContext);
  if (!composing) throw new Error("A statement form belongs inside the composer.");
  return composing;
}

/** The state of one of a form's fields. */
export function useField<Value>(name: string, initial: Value) {
  const { fields, within } = useComposing();
  return useKeptState(fields, JSON.stringify([within, name]), initial);
}

/** What a statement about weights chooses from. */
export function useScope() {
  const { base, within } = useComposing();
  const { weights = [], objectives = [] } = base.outline ?? {};
  const parts = membersOf(base.model, within);
  return {
    tree: base.model,
    within,
    parts,
    likely: likelyOrder(parts, [...weights, ...objectives]),
  };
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
