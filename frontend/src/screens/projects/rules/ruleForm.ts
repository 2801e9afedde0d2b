import type { ReactNode } from "react";
import type { Rule } from "@/api/types";
import type { Sheet } from "../sheet/sheet";

export interface SentenceProps<Kind, Fields> {
  kind: Kind;
  sheet: Sheet;
  fields: Fields;
  change: (changed: Partial<Fields>) => void;
}

/** How some kinds of rule are edited. `Fields` is what the sentence holds while it is filled in. */
export interface RuleForm<Kind extends Rule["kind"] = Rule["kind"], Fields = object> {
  /** What the dialog says of it, if not that every portfolio has to obey it. */
  description?: string;
  fieldsOf(sheet: Sheet, rule?: Rule & { kind: Kind }): Fields;
  /** The rule, or else a sentence on what it still needs. */
  ruleOf(kind: Kind, fields: Fields, sheet: Sheet): Rule | string;
  Sentence(props: SentenceProps<Kind, Fields>): ReactNode;
}
