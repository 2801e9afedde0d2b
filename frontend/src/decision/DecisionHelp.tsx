import { Help } from "@/ui/Help";

export function DecisionHelp() {
  return (
    <Help topic="Making the decision">
      <p>
        Start from a rule’s portfolio, then tick and untick projects. Each change from the rule is
        an override, and needs a reason before sign-off.
      </p>
      <p>
        Value adds up the projects’ weighted scores: a project that is best on every criterion is
        worth 1. It is a range, because the weights and scores are.
      </p>
      <p>
        The greatest regret is the most that this portfolio could fall behind the best one, were the
        true weights and scores known. It shows as a share of the middle of the value’s range.
      </p>
    </Help>
  );
}
