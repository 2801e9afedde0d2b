import type { Phase, Schemas } from "@/api/types";
import { labelOf } from "@/model/labels";
import { Button } from "@/ui/Button";
import { formatCount } from "@/ui/format";
import { Checkbox, NumberInput, type Option, Select, Sentence } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";

export type Scope = Pick<Schemas["NewRound"], "projects" | "criteria" | "share_size">;

interface ScoresScopeProps {
  phase: Phase;
  /** How many have joined. */
  people: number;
  scope: Scope;
  onChange: (scope: Scope) => void;
}

/** Which projects and criteria a scores round asks about, and how many each person gets. */
export function ScoresScope({ phase, people, scope, onChange }: ScoresScopeProps) {
  const { criteria, projects } = phase.model;
  const open = new Set(
    (phase.result?.too_early ? undefined : phase.result)?.projects
      .filter((each) =>
        [each, ...(each.options ?? [])].some(({ status }) => status === "borderline"),
      )
      .map(({ id }) => id),
  );
  const borderline = open.size;
  const optionsOpen = borderline > (phase.outline?.sizes.borderline ?? borderline);
  const which = scope.projects === "borderline" ? "borderline" : "all";
  const count = which === "all" ? projects.length : borderline;
  const withOptions = projects.filter(
    ({ id, options }) => options?.length && (which === "all" || open.has(id)),
  );
  const asked = scope.criteria ?? criteria.map(({ id }) => id);
  const share = scope.share_size ?? null;
  const suggested = share === null ? suggestedShare(people, count) : null;
  const options: Option<typeof which>[] = [
    { value: "all", label: `all ${formatCount(projects.length, "project")}` },
  ];
  if (borderline > 0 || which === "borderline") {
    const label = `the ${borderline} still to discuss${optionsOpen ? " or with an option open" : ""}`;
    options.push({ value: "borderline", label });
  }

  return (
    <>
      <Sentence>
        Ask about{" "}
        <Select
          label="Projects"
          value={which}
          options={options}
          onChange={(next) => onChange({ ...scope, projects: next })}
        />{" "}
        and give each person{" "}
        <NumberInput
          label="Projects for each person"
          placeholder="all"
          value={share}
          onChange={(size) => onChange({ ...scope, share_size: size })}
        />{" "}
        of them
      </Sentence>
      <Hint>
        {shareInWords(people, share, count)}{" "}
        {suggested && (
          <Button variant="link" onClick={() => onChange({ ...scope, share_size: suggested })}>
            Give each person {suggested} instead
          </Button>
        )}
      </Hint>
      {withOptions.length > 0 && (
        <Hint>
          {formatCount(withOptions.length, "project has", "projects have")} options,{" "}
          {withOptions.flatMap((project) => project.options).length} in all. Whoever gets such a
          project scores each of its options.
        </Hint>
      )}
      {which === "borderline" && phase.outline?.exact === false && (
        <Hint>
          This phase is an estimate, so other projects may yet turn out to need discussing.
        </Hint>
      )}
      <Row gap={4} role="group" aria-label="Criteria to score">
        {criteria.map((criterion) => (
          <Checkbox
            key={criterion.id}
            value={asked.includes(criterion.id)}
            disabled={asked.length === 1 && asked.includes(criterion.id)}
            onChange={(wanted) => {
              const others = asked.filter((id) => id !== criterion.id);
              onChange({ ...scope, criteria: wanted ? [...others, criterion.id] : others });
            }}
          >
            {labelOf(criterion)}
          </Checkbox>
        ))}
      </Row>
    </>
  );
}

function shareInWords(people: number, share: number | null, projects: number): string {
  if (share === null || share >= projects) {
    return `Everyone scores ${formatCount(projects, "project")}.`;
  }
  if (!Number.isInteger(share) || share < 1) return "Give a whole number, or leave it blank.";
  if (people === 0) return "Shares are dealt evenly as people join.";
  const answers = answersPerProject(people, share, projects);
  return `If all ${people} here score, each project gets ${answers} of their answers.`;
}

/** How many people score each project when each is dealt `share` of them: "18 or 19". */
export function answersPerProject(people: number, share: number, projects: number): string {
  const mean = (people * Math.min(share, projects)) / projects;
  return Number.isInteger(mean) ? String(mean) : `${Math.floor(mean)} or ${Math.ceil(mean)}`;
}

const COMFORTABLE_SHARE = 20;
const WANTED_ANSWERS = 3;

/** Small enough to finish, yet large enough for a few answers to each project. Null for all. */
export function suggestedShare(people: number, projects: number): number | null {
  const needed = Math.ceil((WANTED_ANSWERS * projects) / Math.max(people, 1));
  const share = Math.max(COMFORTABLE_SHARE, needed);
  return share < projects ? share : null;
}
