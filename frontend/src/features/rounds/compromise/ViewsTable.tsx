import clsx from "clsx";
import { Check } from "lucide-react";
import type { Schemas } from "@/api/types";
import { sum } from "@/ui/collections";
import { formatCount } from "@/ui/format";
import { VisuallyHidden } from "@/ui/layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
import type { Findable } from "@/ui/projectQuery";
import styles from "./compromise.module.css";
import type { Comparison } from "./queries";
import { lossFigure, lossRows, ownerOf } from "./wording";

/** So many columns leave room for the names of options. */
const FEW_VIEWS = 4;

type Picks = Schemas["ComparedView"]["funds"];

interface ViewsTableProps {
  comparison: Comparison;
  /** The model's projects, with the tags to filter by. */
  projects: readonly Findable[];
}

/** The whole comparison, for a screen that can be scrolled and searched. */
export function ViewsTable({ comparison, projects }: ViewsTableProps) {
  const filter = useProjectFilter(projects);
  if (comparison.withheld) return <Withheld />;
  const { views, contested } = comparison;
  const found = contested.filter(({ id }) => filter.keeps(id));
  return (
    <>
      <ProjectFilter filter={filter} count={contested.length} within="the contested projects" />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
      <div className={styles.scroller} tabIndex={0}>
        <ViewsGrid {...{ comparison, views }} projects={found} />
        <p className={styles.note}>{agreementInWords(comparison)}</p>
      </div>
      {filter.active && found.length === 0 && <NoMatch filter={filter} />}
    </>
  );
}

interface ViewsExcerptProps {
  comparison: Comparison;
  most: { views: number; projects: number };
}

/** The views that lose most and the most evenly split projects, for the projector. */
export function ViewsExcerpt({ comparison, most }: ViewsExcerptProps) {
  if (comparison.withheld) return <Withheld />;
  const views = comparison.views.slice(0, most.views);
  const projects = comparison.contested.slice(0, most.projects);
  const moreProjects = comparison.contested.length - projects.length;
  const morePeople = comparison.people - sum(views.map((view) => view.people));
  return (
    <div>
      <ViewsGrid {...{ comparison, views, projects }} />
      <p className={styles.note}>
        {agreementInWords(comparison)}{" "}
        {moreProjects > 0 &&
          `${formatCount(moreProjects, "more project is", "more projects are")} contested. `}
        {morePeople > 0 &&
          `${formatCount(morePeople, "more person loses", "more people lose")} no more than these.`}
      </p>
    </div>
  );
}

function Withheld() {
  return <p>With fewer than three anonymous views, showing them would tell whose they are.</p>;
}

function agreementInWords({ contested, left_out: leftOut }: Comparison): string {
  if (contested.length > 0) return "";
  return `${leftOut.length > 0 ? "The views that count" : "Everyone’s weights"} lead to the same projects.`;
}

interface ViewsGridProps {
  comparison: Comparison;
  views: Comparison["views"];
  projects: Comparison["contested"];
}

/** A column for each view, with its greatest losses and its picks. Follows its font size. */
function ViewsGrid({ comparison, views: shown, projects }: ViewsGridProps) {
  const { value, plan, proposal, people } = comparison;
  const views = shown.map((view, key) => ({ ...view, key }));
  const options = Object.entries(plan).map(([id, { option }]) => [id, option ?? null]);
  const portfolios: [string, Picks][] = [["Compromise", Object.fromEntries(options)]];
  if (proposal) {
    const title = proposal === "decision" ? "Decision" : "Recommended";
    portfolios.unshift([title, comparison.proposal_funds]);
  }
  const spacer = projects.length > 0 && <td colSpan={1 + portfolios.length} />;
  return (
    <table
      className={clsx(styles.views, views.length <= FEW_VIEWS && styles.roomy)}
      aria-label="People against the contested projects"
    >
      <thead>
        <tr>
          <th scope="col">Greatest loss</th>
          {spacer}
          {views.map((view) => (
            <th key={view.key} scope="col" title={ownerOf(view)}>
              <span>{ownerOf(view)}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {lossRows(comparison).map(({ field, name }) => (
          <tr key={field} className={styles.losses}>
            <th scope="row">Under {name}</th>
            {spacer}
            {views.map(({ key, [field]: loss }) => (
              <td key={key} data-largest={isLargest(loss, comparison[field])}>
                {loss && lossFigure(loss, value)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
      {projects.length > 0 && (
        <tbody>
          <tr className={styles.section}>
            <th scope="rowgroup">Their weights would fund</th>
            <th scope="col">Of {people}</th>
            {portfolios.map(([title]) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
            <td colSpan={views.length} />
          </tr>
          {projects.map((project) => (
            <tr key={project.id}>
              <th scope="row" title={project.name}>
                <span>{project.name}</span>
              </th>
              <td className={styles.summary}>{project.supporters}</td>
              {portfolios.map(([title, funds]) => (
                <td key={title} className={styles.summary}>
                  <Pick {...{ project, funds }} />
                </td>
              ))}
              {views.map(({ key, funds }) => (
                <td key={key}>
                  <Pick {...{ project, funds }} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      )}
    </table>
  );
}

function isLargest(loss: Schemas["Loss"] | null, largest: Schemas["Loss"] | null): boolean {
  return Boolean(loss?.at_most) && loss?.at_most === largest?.at_most;
}

/** Whether a portfolio funds the project, and in which option. */
export function Pick({ project, funds }: { project: Schemas["ContestedProject"]; funds: Picks }) {
  if (!Object.hasOwn(funds, project.id)) {
    return (
      <span className={styles.unfunded}>
        <span aria-hidden="true">–</span>
        <VisuallyHidden>Not funded</VisuallyHidden>
      </span>
    );
  }
  const option = funds[project.id];
  const name = option && (project.options[option] ?? option);
  return (
    <span className={styles.funded} title={name || undefined}>
      {name || <Check role="img" aria-label="Funded" aria-hidden={false} />}
    </span>
  );
}
