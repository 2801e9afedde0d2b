import type { Change, Phase } from "@/api/types";
import { type Withdrawal, withdrawalText } from "@/features/phases/withdrawals";
import { labeller } from "@/model/labels";
import { weighedIn } from "@/model/objectives";
import { Button } from "@/ui/Button";
import { formatList } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { reversals } from "./ranks";

interface ReversalsProps {
  base: Phase;
  changes: Change[];
  onWithdraw: (withdrawal: Withdrawal) => void;
}

/** Warns where a new ranking reverses one in force. */
export function Reversals({ base, changes, onWithdraw }: ReversalsProps) {
  const inForce = (base.model.weights ?? []).filter(
    ({ id }) => !changes.some((change) => change.kind === "remove_weight" && change.id === id),
  );
  const [reversal] = changes.flatMap((change) =>
    change.kind === "add_weight" ? reversals(change.statement, inForce) : [],
  );
  if (!reversal) return null;
  const withdrawal = { kind: "remove_weight", id: reversal.statement } as const;
  return (
    <Notice
      tone="warning"
      title="This reverses an earlier statement"
      actions={
        <Button small onClick={() => onWithdraw(withdrawal)}>
          Withdraw the earlier one
        </Button>
      }
    >
      If “{withdrawalText(base, withdrawal)}” stands too,{" "}
      {formatList(reversal.criteria.map(labeller(weighedIn(base.model))))} must weigh exactly the
      same.
    </Notice>
  );
}
