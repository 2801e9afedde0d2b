import { ChevronLeft, ChevronRight } from "lucide-react";
import { useRef } from "react";
import { flushSync } from "react-dom";
import type { Schemas } from "@/api/types";
import { Button } from "@/ui/Button";
import { formatCount, formatList } from "@/ui/format";
import { Field, Select, TextArea } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { EmptyState, Progress } from "@/ui/states";
import styles from "./questions.module.css";
import { ScoreField } from "./ScoreField";
import { answerIn, isAnswered } from "./scoring";
import { commentIn, type Sheet, type SheetEdit } from "./sheet";
import { usePlace } from "./usePlace";

const LONGEST_COMMENT = 1_000;

interface ScoresQuestionProps extends Pick<Schemas["Question"], "criteria" | "projects"> {
  /** Under this name the device keeps the person's place. */
  bookmark: string;
  ownsPage: boolean;
  sheet: Sheet;
  onEntry: (entry: SheetEdit) => void;
}

/** One project at a time, and after the last a page that says what is left. */
export function ScoresQuestion(props: ScoresQuestionProps) {
  const { criteria, projects, bookmark, ownsPage, sheet, onEntry } = props;
  const [place, setPlace] = usePlace(bookmark, ownsPage);
  const top = useRef<HTMLDivElement>(null);
  const shownWarning = useRef<Element>(null);
  const project = projects[place];
  const done = projects.map((each) => isAnswered(sheet, each, criteria));
  const left = done.filter((each) => !each).length;
  const options = projects.map(({ name }, position) => ({
    value: String(position),
    label: `${position + 1}. ${name}${done[position] ? " (answered)" : ""}`,
  }));

  const fieldsUnder = (key: string) =>
    criteria.map((criterion) => (
      <ScoreField
        key={criterion.id}
        criterion={criterion}
        score={answerIn(sheet, key, criterion.id)}
        onChange={(score) => onEntry({ scores: { [key]: { [criterion.id]: score } } })}
      />
    ));

  /** Goes to another project. If this page has a warning, the first try scrolls to that instead. */
  function turnTo(position: number) {
    const warning = top.current?.querySelector("[role=alert]");
    if (warning && warning !== shownWarning.current) {
      shownWarning.current = warning;
      warning.scrollIntoView({ block: "center" });
      return;
    }
    flushSync(() => setPlace(position));
    top.current?.focus({ preventScroll: true });
    top.current?.scrollIntoView();
  }

  return (
    <Stack ref={top} tabIndex={-1} className={styles.question}>
      <div className={styles.progress}>
        <Progress label="Projects answered" fraction={1 - left / projects.length} />
        <Hint>
          {projects.length - left} of {projects.length} answered
        </Hint>
      </div>
      {project ? (
        <Stack key={project.id}>
          <ProjectHeading project={project} />
          {project.options?.map((option) => (
            <section key={option.id} className={styles.option} aria-label={option.name}>
              <h4>
                {option.name} {option.cost && <small>Cost: {option.cost}</small>}
              </h4>
              {fieldsUnder(option.key)}
            </section>
          )) ?? fieldsUnder(project.id)}
          <Field label="Comment (optional)">
            <TextArea
              maxLength={LONGEST_COMMENT}
              value={commentIn(sheet, project.id)}
              onChange={(text) => onEntry({ comments: { [project.id]: text } })}
            />
          </Field>
        </Stack>
      ) : (
        <Ending left={left} onResume={() => turnTo(done.indexOf(false))} />
      )}
      <nav className={styles.pager} aria-label="Projects">
        <Button aria-label="Back" disabled={place === 0} onClick={() => turnTo(place - 1)}>
          <ChevronLeft />
        </Button>
        <Select
          label="Go to project"
          value={project ? String(place) : String(projects.length)}
          options={[...options, { value: String(projects.length), label: "The end" }]}
          onChange={(position) => turnTo(Number(position))}
        />
        <Button variant="primary" disabled={!project} onClick={() => turnTo(place + 1)}>
          {place >= projects.length - 1 ? "Finish" : "Next"} <ChevronRight />
        </Button>
      </nav>
    </Stack>
  );
}

function ProjectHeading({ project }: { project: Schemas["AskedProject"] }) {
  const tags = Object.entries(project.tags).map(([name, value]) => `${name}: ${value}`);
  const options = project.options?.map(({ name }) => name) ?? [];
  return (
    <div className={styles.project}>
      <h3>{project.name}</h3>
      {tags.length > 0 && <Hint>{tags.join(" · ")}</Hint>}
      {project.cost && <Hint>Cost: {project.cost}</Hint>}
      {project.description && <p>{project.description}</p>}
      {options.length > 1 && (
        <p>
          Score each option as if it alone were done: <b>{formatList(options)}</b>.
        </p>
      )}
    </div>
  );
}

function Ending({ left, onResume }: { left: number; onResume: () => void }) {
  if (left === 0) {
    return (
      <EmptyState title="That is all for this round">
        Answers can change until the round closes.
      </EmptyState>
    );
  }
  return (
    <EmptyState
      title={`${formatCount(left, "project")} still to answer`}
      action={<Button onClick={onResume}>Go to the first of them</Button>}
    >
      What is answered so far counts, even if you stop here.
    </EmptyState>
  );
}
