import type { Criterion, Resource, Rule } from "@/api/types";
import { CriterionDialog } from "./criteria/CriterionDialog";
import { BudgetDialog, PickDialog } from "./limits/budgetDialogs";
import { RuleDialog } from "./limits/RuleDialog";

/** A part of the draft to edit, or without one, a new part of that kind. */
export type Opening =
  | { kind: "criterion"; part?: Criterion }
  | { kind: "budget"; part?: Resource }
  | { kind: "pick" }
  | { kind: "rule"; part?: Rule };

export function PartDialog({ opening, onClose }: { opening: Opening; onClose: () => void }) {
  switch (opening.kind) {
    case "criterion":
      return <CriterionDialog criterion={opening.part} onClose={onClose} />;
    case "budget":
      return <BudgetDialog resource={opening.part} onClose={onClose} />;
    case "pick":
      return <PickDialog onClose={onClose} />;
    case "rule":
      return <RuleDialog rule={opening.part} onClose={onClose} />;
  }
}
