import type { ReactNode } from "react";
import type { Schemas } from "@/api/types";
import { EmptyState, Loading } from "@/ui/states";
import { PairQuestion } from "./PairQuestion";
import { ScoresQuestion } from "./ScoresQuestion";
import { type Answers, useSheet } from "./useAnswers";
import { VoteQuestion } from "./VoteQuestion";
import { WeightsQuestion } from "./WeightsQuestion";

const STILL_TRYING = "The answers given so far cannot be fetched. Still trying…";

interface QuestionsProps {
  answers: Answers;
  round: Pick<Schemas["Round"], "id" | "kind" | "question">;
  /** The projects dealt to this person, or null for all. */
  share: string[] | null;
  /** Shown while another of the person's devices holds their share. */
  withoutShare?: ReactNode;
  /** On a phone, where the browser's Back button then turns to the project before. */
  ownsPage?: boolean;
}

/** An open round, on a phone or in the hands of a facilitator who answers for someone. */
export function Questions({
  answers,
  round,
  share,
  withoutShare,
  ownsPage = false,
}: QuestionsProps) {
  const { ready, failing, elsewhere, ...filling } = useSheet(answers, round.id);
  const { criteria, projects } = round.question;
  if (!ready) return <Loading>{failing ? STILL_TRYING : undefined}</Loading>;
  if (elsewhere) {
    return (
      <EmptyState title="You answered on another device">
        This round is anonymous, so only that device can see or change your answer.
      </EmptyState>
    );
  }
  if (round.question.pair) return <PairQuestion question={round.question} {...filling} />;
  if (round.kind === "weights") return <WeightsQuestion question={round.question} {...filling} />;
  if (round.kind === "vote" && projects[0])
    return <VoteQuestion project={projects[0]} {...filling} />;
  if (share?.length === 0) return withoutShare;
  return (
    <ScoresQuestion
      criteria={criteria}
      projects={share?.flatMap((id) => projects.filter((each) => each.id === id)) ?? projects}
      bookmark={`${answers.target.name}.${round.id}`}
      ownsPage={ownsPage}
      {...filling}
    />
  );
}
