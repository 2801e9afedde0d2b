import type { Criterion } from "@/api/types";
import { projectOptions } from "@/model/bands";
import { formatMark, optionsOf } from "@/model/labels";
import { alternativeOf, hasPlans, labelWith } from "@/model/plans";
import {
  contested,
  formatScore,
  mostInDoubt,
  projectEnds,
  type ScoreCell,
  worthNarrowing,
} from "@/model/scores";
import { formatCount } from "@/ui/format";
import { Select, Sentence } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { ProjectSelect } from "@/ui/ProjectSelect";
import { chosen, isGone, useComposing, useField } from "./context";
import { ProposalForm } from "./ProposalForm";
import { type Bounds, pointEstimates, score } from "./proposals";
import { Between } from "./weightForms";

export function ScoreForm() {
  const { base, project: requested } = useComposing();
  const { model, result } = base;
  const cellFor = (id?: string) =>
    mostInDoubt(base, id ? [chosen(model.projects, id)] : worthNarrowing(base));
  const [picked, setPicked] = useField<ScoreCell | undefined>("picked", undefined);
  // Until the facilitator picks or types, the form follows the score that is most in doubt.
  const cell = picked ?? cellFor(requested);
  const [typed, setTyped] = useField<Bounds | null>("typed", null);

  const project = chosen(model.projects, cell?.project);
  const criterion = chosen(model.criteria, cell?.criterion);
  const options = project.options ?? [];
  const option = options.length > 0 ? chosen(options, cell?.option).id : undefined;
  const own = alternativeOf(project, option);
  const ends = projectEnds(own, criterion);
  const inForce = { min: Math.min(...ends), max: Math.max(...ends) };
  const bounds = typed ?? inForce;
  const widens = [bounds.min, bounds.max].some(
    (end) => end !== null && (end < inForce.min || end > inForce.max),
  );
  const outcome = result?.projects.find(({ id }) => id === project.id);
  const held = option ? outcome?.options?.find(({ id }) => id === option) : outcome;
  // In an estimate, another portfolio may yet start a funded project at another time.
  const mayShift = Boolean(model.delay_loss) && !result?.exact && held?.status === "core";
  const settled = held?.proven && !mayShift && !contested(base, project).includes(own);

  function choose(next: typeof picked, nextBounds: Bounds | null = null) {
    setPicked(next);
    setTyped(nextBounds);
  }
  const here = { project: project.id, option, criterion: criterion.id };
  const gone =
    (isGone(model.projects, picked?.project ?? requested) && "project") ||
    (isGone(options, picked?.option) && "option") ||
    (isGone(model.criteria, picked?.criterion) && "criterion");

  return (
    <ProposalForm proposal={score(project, criterion, bounds, option)} gone={gone}>
      <Sentence>
        <ProjectSelect
          projects={model.projects}
          label="Project"
          value={project.id}
          options={projectOptions(base)}
          onChange={(id) => choose(cellFor(id))}
        />{" "}
        {option && (
          <>
            with{" "}
            <Select
              label="Option"
              value={option}
              options={optionsOf(options)}
              onChange={(id) => choose({ ...here, option: id })}
            />{" "}
          </>
        )}
        scores{" "}
        <Between bounds={bounds} unit={criterion.unit} onChange={(next) => choose(here, next)} />{" "}
        {criterion.unit} on{" "}
        <Select
          label="Criterion"
          value={criterion.id}
          options={optionsOf(model.criteria)}
          onChange={(id) => choose({ ...here, criterion: id })}
        />
      </Sentence>
      <Hint>
        Now {formatScore(own, criterion)}. {scaleInWords(criterion)}
      </Hint>
      {widens && <Notice>This reaches outside the range, so settled projects may reopen.</Notice>}
      {settled && !widens && (
        <Notice>
          {labelWith(project, option)} is settled, so narrowing its scores settles nothing more.
          Choose a project under Discuss.
        </Notice>
      )}
    </ProposalForm>
  );
}

function scaleInWords(criterion: Criterion): string {
  const levels = criterion.levels?.map((level) => `${level.name} is ${level.score}`).join(", ");
  const [worst, best] = [criterion.worst, criterion.best].map((end) => formatMark(criterion, end));
  return `Worst is ${worst} and best is ${best}.${levels ? ` ${levels}.` : ""}`;
}

export function PointEstimatesForm() {
  const { base } = useComposing();
  const projects = worthNarrowing(base);
  const unknown = {
    needs: `Phase ${base.number} has no result, so there is nothing to discuss yet.`,
  };
  return (
    <ProposalForm proposal={base.result ? pointEstimates(projects) : unknown}>
      <p>
        Take the point estimates as the scores of the{" "}
        {projects.length > 0 ? formatCount(projects.length, "project") : "projects"}{" "}
        {hasPlans(base.model) ? "whose status, option or start is still open" : "still to discuss"}.
      </p>
      <Hint>
        A range with no point estimate gives its middle. The other projects keep their ranges.
        {projects.some(({ options }) => options?.length) &&
          " All of a project’s options are narrowed."}
      </Hint>
    </ProposalForm>
  );
}
