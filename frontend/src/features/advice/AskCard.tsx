import { useState } from "react";
import type { Schemas, SolvedPhase } from "@/api/types";
import { labeller, labelOf } from "@/model/labels";
import { isObjective, parentOf, swingOf, weighedIn } from "@/model/objectives";
import { Pending } from "@/shell/Pending";
import { useAdvice } from "@/shell/useAdvice";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Dialog } from "@/ui/Dialog";
import { formatCount, formatList, formatRounded } from "@/ui/format";
import { Hint, Row } from "@/ui/layout";
import { type Answer, type Answering, type Question, useAnswering } from "./actions";
import styles from "./advice.module.css";

const MOST_NAMED = 4;

interface AdviceProps {
  phase: SolvedPhase;
  advice: Schemas["Advice"];
  answering: Answering;
}

/** The one question that settles the most, or else that it is time to stop. */
export function AskCard({ phase }: { phase: SolvedPhase }) {
  const asking = useAdvice(phase, { kind: "questions" });
  const answering = useAnswering(phase);
  const [listing, setListing] = useState(false);
  const advice = asking.answer;
  if (!advice) {
    return (
      <Card title="Ask this next" className={styles.awaited}>
        <Pending what="weighing the questions" asking={asking} />
      </Card>
    );
  }
  const shared = { phase, advice, answering };
  const first = advice.stop ? undefined : advice.questions[0];
  // The server's verdict would repeat the figure that the headline already gives.
  const verdict = phase.outline?.decidable
    ? "You can stop: more questions would gain little."
    : advice.verdict;
  const more = advice.questions.length > (first ? 1 : 0) && (
    <Button small variant="quiet" onClick={() => setListing(true)}>
      {first ? "More questions" : "Ask anyway"}
    </Button>
  );
  return (
    <Card title="Ask this next" note={!advice.exact && "estimate"} actions={more}>
      {first ? <QuestionBlock question={first} {...shared} /> : <p>{verdict}</p>}
      {listing && <QuestionsDialog {...shared} onClose={() => setListing(false)} />}
    </Card>
  );
}

function QuestionsDialog({ onClose, ...shared }: AdviceProps & { onClose: () => void }) {
  const { advice, phase } = shared;
  const open = `${amountOf(advice.borderline, phase)} is still to discuss${advice.exact ? "" : ", so far"}.`;
  return (
    <Dialog
      wide
      title="Questions worth asking"
      description={`${advice.verdict} ${open}`}
      onClose={onClose}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the first focus must not land on an answer. */}
      <ol className={styles.questions} tabIndex={0}>
        {advice.questions.map((question) => (
          <li key={question.text + question.project}>
            <QuestionBlock named question={question} {...shared} />
          </li>
        ))}
      </ol>
      <Hint>
        {advice.exact
          ? "The first settles the most, whichever way it is answered."
          : "The first does most to tell apart the portfolios found so far."}{" "}
        An answer starts a new phase.
        {!advice.complete && " There was not time to weigh every question."}
      </Hint>
    </Dialog>
  );
}

function QuestionBlock(props: AdviceProps & { question: Question; named?: boolean }) {
  const { phase, question, named, answering } = props;
  const { apply, askGroup, busy } = answering;
  const objective = question.project
    ? undefined
    : parentOf(phase.model, question.criteria[0] ?? "");
  const askable = askGroup && question.kind !== "synergy";
  return (
    <div className={styles.question}>
      <p>{question.text}</p>
      {(question.kind === "order" || question.kind === "ratio") && (
        <Hint>{swingsOf(question, phase)}</Hint>
      )}
      <div className={styles.answers}>
        {question.answers.map((answer) => (
          <Button
            key={answer.label}
            className={styles.answer}
            busy={busy}
            onClick={() => apply(answer)}
          >
            {answer.label}
            {phase.result.exact &&
              effectsOf(answer, phase, named).map((line) => <small key={line}> {line}</small>)}
          </Button>
        ))}
      </div>
      <Row spread>
        <Hint>{promiseOf(question, phase)}</Hint>
        {askable && (
          <Row>
            <Button small variant="quiet" busy={busy} onClick={() => askGroup(question)}>
              {question.project ? "Ask the group to score it" : "Ask the group"}
            </Button>
            {objective && objective.members.length > 2 && (
              <Button
                small
                variant="quiet"
                busy={busy}
                title={`Rank the members of ${labelOf(objective)}`}
                onClick={() => askGroup(question, objective.id)}
              >
                Ask the group to rank all {objective.members.length}
              </Button>
            )}
          </Row>
        )}
      </Row>
    </div>
  );
}

/**
 * What answering is sure to settle. On an estimate nothing is sure, since the portfolios that
 * it has missed may keep a project open.
 */
function promiseOf({ settles, answers }: Question, phase: SolvedPhase): string {
  if (!phase.result.exact) return "On an estimate, what an answer will settle is not known.";
  if (settles > 0) return `Settles at least ${amountOf(settles, phase)} either way.`;
  const mayHelp = answers.some(
    (each) => each.settles + each.now_core.length + each.now_exterior.length > 0,
  );
  return mayHelp
    ? "It may settle nothing by itself."
    : "It settles nothing by itself, but later answers build on it.";
}

/**
 * The worst and best ends of what is compared. A question about weights means nothing without
 * them.
 */
function swingsOf({ criteria }: Question, { model }: SolvedPhase): string {
  return criteria
    .flatMap((asked) => weighedIn(model).filter(({ id }) => id === asked))
    .map((part) => {
      const swing = swingOf(model, part);
      return `${labelOf(part)} ${isObjective(part) ? `(${swing})` : swing}`;
    })
    .join(", against ");
}

function effectsOf(answer: Answer, phase: SolvedPhase, named?: boolean): string[] {
  const nameOf = labeller(phase.model.projects);
  const moves = Object.entries({ funds: answer.now_core, drops: answer.now_exterior })
    .filter(([, ids]) => ids.length > 0)
    .map(
      ([verb, ids]) => `${verb} ${named ? formatList(ids.map(nameOf), MOST_NAMED) : ids.length}`,
    );
  const left = `leaves ${formatCount(answer.portfolio_count, "portfolio")}`;
  // An answer may settle the level of a project, and leave every status as it is.
  if (moves.length === 0 && answer.settles > 0) {
    return [`Settles ${amountOf(answer.settles, phase)} in options, ${left}`];
  }
  if (moves.length === 0) return [`Settles nothing, ${left}`];
  const settles = `Settles ${amountOf(answer.settles, phase)}`;
  return named ? [`${settles}, ${left}`, ...moves] : [settles, moves.join(", ")];
}

/** Advice is in the first budget's unit, or counts projects where there is none. */
function amountOf(amount: number, { model }: SolvedPhase): string {
  const resource = model.resources?.[0];
  return resource ? formatRounded(amount, resource.unit) : formatCount(amount, "project");
}
