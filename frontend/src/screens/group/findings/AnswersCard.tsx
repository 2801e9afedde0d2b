import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "@/api/client";
import type { Schemas } from "@/api/types";
import { namesInBrief } from "@/features/phases/wording";
import { findingKey, requestFor, type Source, useRound } from "@/features/rounds/queries";
import { type Given, inScaleOrder, scoreInWords } from "@/features/rounds/tallies";
import { labeller, labelOf, optionsOf } from "@/model/labels";
import { Card } from "@/ui/Card";
import { groupBy } from "@/ui/collections";
import { EntryList, type ListEntry } from "@/ui/EntryList";
import { formatCount } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { ProjectSelect } from "@/ui/ProjectSelect";
import { LoadingOrError } from "@/ui/states";
import styles from "./findings.module.css";

type Answers = Schemas["RevealedAnswers"];

const MOST_NAMES = 12;

/** What was said, with like answers counted together. Only a facilitator may read it. */
export function AnswersCard({ source }: { source: Source }) {
  const path = "/api/v1/sessions/{session}/rounds/{round}/answers";
  const { data, error, refetch } = useQuery({
    queryKey: findingKey(source, "answers"),
    queryFn: () => unwrap(api.GET(path, requestFor(source))),
  });
  const question = useRound(source).data?.question;
  const [project, setProject] = useState("");
  if (!data || !question) {
    return (
      <Card>
        <LoadingOrError {...{ error, refetch }} />
      </Card>
    );
  }
  const scored = source.round.kind === "scores";
  const chooser = scored && (
    <ProjectSelect
      projects={question.projects}
      label="Answers about"
      className={styles.chooser}
      value={project}
      options={[{ value: "", label: "All comments" }, ...optionsOf(question.projects)]}
      onChange={setProject}
    />
  );
  const entries = scored
    ? [...scoresOf(data, question, project), ...commentsOf(data, question, project)]
    : [...viewsOf(data), ...votesOf(data, question)];
  return (
    <Card title="What people said" actions={chooser}>
      {entries.length > 0 ? (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
        <div className={styles.answers} tabIndex={0}>
          <EntryList label="Answers" entries={entries} />
        </div>
      ) : (
        <Hint>
          {project || !scored
            ? "Nobody answered on it."
            : "No comments. Choose a project to see its scores."}
        </Hint>
      )}
    </Card>
  );
}

function viewsOf({ views }: Answers): ListEntry[] {
  return groupBy(views, ({ texts }) => texts.join(". "))
    .toSorted(([, one], [, other]) => other.length - one.length)
    .map(([text, holders]) => ({
      key: text,
      title: text,
      detail: whoOf(holders),
      action: <Hint>{formatCount(holders.length, "person", "people")}</Hint>,
    }));
}

function votesOf({ votes = [] }: Answers, question: Schemas["Question"]): ListEntry[] {
  const nameOf = labeller(question.projects[0]?.options ?? []);
  const words = { fund: "Fund", drop: "Drop", abstain: "Abstain" };
  return groupBy(
    votes,
    ({ vote }) => words[vote.choice] + (vote.option ? `: ${nameOf(vote.option)}` : ""),
  ).map(([title, holders]) => ({ key: title, title, detail: whoOf(holders) }));
}

function scoresOf(
  { scores }: Answers,
  question: Schemas["Question"],
  project: string,
): ListEntry[] {
  const options = question.projects.find(({ id }) => id === project)?.options ?? [undefined];
  return options.flatMap((option) => {
    const own = scores.filter((each) => each.project === project && each.option === option?.id);
    return question.criteria.flatMap((criterion) => {
      const ordered = inScaleOrder(criterion);
      const given = own
        .filter((each) => each.criterion === criterion.id)
        .sort((one, other) => ordered(one.score, other.score));
      const detail = groupBy(given, ({ score }) => scoreInWords(score, criterion))
        .map(([score, holders]) => `${score} (${whoOf(holders) || `×${holders.length}`})`)
        .join(" · ");
      const title = option ? `${option.name} · ${labelOf(criterion)}` : labelOf(criterion);
      return detail ? [{ key: JSON.stringify([option?.id, criterion.id]), title, detail }] : [];
    });
  });
}

function commentsOf(
  { comments }: Answers,
  question: Schemas["Question"],
  project: string,
): ListEntry[] {
  const nameOf = labeller(question.projects);
  return comments
    .filter((each) => !project || each.project === project)
    .map((comment, key) => ({
      key,
      title: `“${comment.text}”`,
      detail: [nameOf(comment.project), whoOf([comment])].filter(Boolean).join(" · "),
    }));
}

/** Empty in an anonymous round. */
function whoOf(holders: Given[]): string {
  const names = holders.flatMap(({ name, entered }) =>
    name === null ? [] : `${name}${entered ? ", entered for them" : ""}`,
  );
  return namesInBrief(names, MOST_NAMES);
}
