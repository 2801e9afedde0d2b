import type { SolvedPhase } from "@/api/types";
import { labeller } from "@/model/labels";
import { useOpenSession } from "@/shell/openSession";
import { ButtonLink } from "@/ui/Button";
import { formatCount, formatNumber, formatPercent } from "@/ui/format";
import { Notice } from "@/ui/Notice";
import { NameLists } from "@/workshop/ProjectNames";
import { workshopPath } from "@/workshop/paths";
import { gapsInWords } from "@/workshop/wording";
import type { Assessment } from "./queries";
import { LARGE_SHARE, regretInWords } from "./regret";

interface RegretWarningProps {
  assessment: Assessment;
  phase: SolvedPhase;
}

/** Section 4.4 of the paper advises against following a rule while its regret is unacceptable. */
export function RegretWarning({ assessment, phase }: RegretWarningProps) {
  const session = useOpenSession();
  const least = phase.result.minimax_regret.regret;
  const middle = (assessment.value_low + assessment.value_high) / 2;
  const avoidable = least < assessment.regret && least <= LARGE_SHARE * middle;
  const narrowable = !avoidable && !session.signed_off;
  const narrow = (
    <ButtonLink small to={workshopPath(session.id)}>
      Narrow it in the workshop
    </ButtonLink>
  );
  return (
    <Notice
      tone="warning"
      title={assessment.regret_proven ? "The regret is large" : "The regret may be large"}
      actions={narrowable && narrow}
    >
      The portfolio can fall behind the best one by {regretInWords(assessment)}; over{" "}
      {formatPercent(LARGE_SHARE)} is worth a pause.{" "}
      {avoidable &&
        `The minimax regret portfolio risks only ${formatNumber(least)}, against ${formatNumber(assessment.regret)}.`}
      {narrowable &&
        "It may be too early to decide: more about the weights, or the scores of the projects still to discuss, could change the answer."}
    </Notice>
  );
}

/** What an estimate leaves unproven. `named` lists the projects too. */
export function EstimateWarning({ phase, named }: { phase: SolvedPhase; named?: boolean }) {
  const { exact, projects } = phase.result;
  if (exact) return null;
  const unproven = projects.filter(({ proven }) => !proven);
  const having = (status: string) =>
    unproven.filter((each) => each.status === status).map(({ id }) => id);
  return (
    <Notice tone="warning" title={`Phase ${phase.number} is an estimate`}>
      <p>
        {unproven.length === 0
          ? "Its list of portfolios is incomplete, but every project’s status is proven."
          : `The status of ${formatCount(unproven.length, "project")} is not proven, so does not count as settled.`}{" "}
        {gapsInWords(phase.result).join(" ")}
      </p>
      {named && (
        <NameLists
          nameOf={labeller(phase.model.projects)}
          lists={[
            ["Fund so far", having("core")],
            ["Discuss so far", having("borderline")],
            ["Drop so far", having("exterior")],
          ]}
        />
      )}
    </Notice>
  );
}
