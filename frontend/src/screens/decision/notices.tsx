import { usePhase } from "@/api/queries";
import type { PhaseSummary, SolvedPhase } from "@/api/types";
import { carryOver, type EditedChoice } from "@/features/decision/choice";
import type { Assessment } from "@/features/decision/queries";
import { NameLists } from "@/features/phases/ProjectNames";
import { gapsInWords } from "@/features/phases/wording";
import {
  isRule,
  LARGE_SHARE,
  RULE_ADJECTIVES,
  RULE_NAMES,
  regretInWords,
} from "@/model/decisionRules";
import { labeller } from "@/model/labels";
import { isFinal } from "@/model/phases";
import { useOpenSession } from "@/shell/openSession";
import { workshopPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { formatCount, formatPercent, numberAtMost } from "@/ui/format";
import { Help } from "@/ui/Help";
import { Notice } from "@/ui/Notice";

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
      The portfolio {assessment.regret_proven ? "can" : "might"} fall behind the best one by{" "}
      {regretInWords(assessment)}; over {formatPercent(LARGE_SHARE)} counts as large.{" "}
      {avoidable &&
        `The recommended portfolio risks only ${numberAtMost(least)}, against ${assessment.regret_proven ? "" : "at most "}${numberAtMost(assessment.regret)}.`}
      {narrowable &&
        "It may be too early to decide: more about the weights, or the scores of the projects still to discuss, could change the answer."}
    </Notice>
  );
}

/** What an estimate leaves unproven. `named` lists the projects too. */
export function EstimateWarning({ phase, named }: { phase: SolvedPhase; named?: boolean }) {
  const { exact, projects, too_early: early } = phase.result;
  if (exact) return null;
  const unproven = projects.filter(({ proven }) => !proven);
  const having = (status: string) =>
    unproven.filter((each) => each.status === status).map(({ id }) => id);
  return (
    <Notice
      tone="warning"
      title={`Phase ${phase.number} is an estimate${early ? ", and it is too early to say" : ""}`}
    >
      <p>
        {unproven.length === 0
          ? `Its list of portfolios is incomplete, but every project’s status is proven${projects.some(({ chosen }) => chosen) ? ", or the room’s choice" : ""}.`
          : `The status of ${formatCount(unproven.length, "project")} is not proven, so does not count as settled.`}{" "}
        {gapsInWords(phase.result).join(" ")}
      </p>
      {named && !early && (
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

interface OutdatedNoticeProps {
  edited: EditedChoice;
  phase: SolvedPhase;
  current: PhaseSummary;
  onUpdate: (edited: EditedChoice) => void;
}

/** The session has a newer phase. The decision moves to it only when the facilitator asks. */
export function OutdatedNotice({ edited, phase, current, onUpdate }: OutdatedNoticeProps) {
  const { data, error } = usePhase(useOpenSession().id, current);
  const result = data?.number === current.number && isFinal(data) && data.result;
  const next = result && { ...data, result };
  const start = !isRule(edited.rule)
    ? `${RULE_NAMES[edited.rule]} as that phase allows it`
    : `the new ${RULE_ADJECTIVES[edited.rule]} portfolio`;
  const actions = next && (
    <>
      <Button small busy={false} onClick={() => onUpdate({ ...edited, phase: next.number })}>
        Bring it up to date
      </Button>
      <Button small busy={false} onClick={() => onUpdate(carryOver(edited, phase, next))}>
        Keep the same projects
      </Button>
    </>
  );
  return (
    <Notice
      tone="warning"
      title={`This decision rests on phase ${phase.number}, but the room is at phase ${current.number}`}
      actions={actions}
    >
      {isFinal(current)
        ? `Bringing it up to date takes ${start} and keeps your overrides. If you keep the same projects, each difference from that portfolio needs a reason.`
        : `It can be brought up to date once phase ${current.number} has its final result.`}{" "}
      {error?.message}
    </Notice>
  );
}

export function DecisionHelp() {
  return (
    <Help topic="Making the decision">
      <p>
        Start from a rule’s portfolio, your own list or a round’s compromise, then tick and untick
        projects, or change their options and starts where they have any. Each change from that
        start is an override, and needs a reason before sign-off.
      </p>
      <p>
        Value adds up the projects’ weighted scores: a project that is best on every criterion is
        worth 1. It is a range, because the weights and scores are.
      </p>
      <p>
        The greatest regret is the most that this portfolio could fall behind the best one, were the
        true weights and scores known. It shows as a share of the middle of the value’s range.
      </p>
      <p>
        “At most” marks a proven ceiling, and the true regret may be less. A longer search, such as
        the audit of your list, may find a lower figure for the same portfolio.
      </p>
    </Help>
  );
}
