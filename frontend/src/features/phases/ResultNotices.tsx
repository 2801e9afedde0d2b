import type { Outline, PhaseSummary } from "@/api/types";
import { Notice } from "@/ui/Notice";
import { Culprits } from "./FailureNotice";
import type { OnWithdraw } from "./withdrawals";

interface ResultNoticesProps {
  outline: Pick<Outline, "notices" | "opposed">;
  /** Whose statements may be withdrawn. */
  phase: PhaseSummary;
  /** Notices that are on the screen already. */
  except?: string[];
  onWithdraw?: OnWithdraw;
}

/** What in a model looks like a slip. Of statements that oppose each other, one can be withdrawn. */
export function ResultNotices({ outline, phase, except = [], onWithdraw }: ResultNoticesProps) {
  const opposed = outline.opposed.map((each, place) => ({ ...each, field: `weights[${place}]` }));
  return outline.notices
    .filter((notice) => !except.includes(notice))
    .map((notice) =>
      opposed.length > 0 && opposed.every(({ text }) => notice.includes(text)) ? (
        <Notice key={notice} tone="warning" title="These statements oppose each other">
          <Culprits culprits={opposed} {...{ phase, onWithdraw }} />
          <p>They hold together only where those criteria have no weight at all.</p>
        </Notice>
      ) : (
        <Notice key={notice} tone="warning">
          {notice}
        </Notice>
      ),
    );
}
