import clsx from "clsx";
import { Check } from "lucide-react";
import type { Schemas } from "@/api/types";
import { formatCount } from "@/ui/format";
import { VisuallyHidden } from "@/ui/layout";
import styles from "./compromise.module.css";
import type { Comparison } from "./queries";
import { lossFigure, ownerOf, proposalName } from "./wording";

/** So many columns leave room for the names of options. */
const FEW_VIEWS = 4;

type Picks = Schemas["ComparedView"]["funds"];

interface ViewsTableProps {
  comparison: Comparison;
  /** Where nobody can scroll: those who lose most, and the most evenly split projects. */
  most?: { views: number; projects: number };
}

/** People against the contested projects, under each person's greatest loss. Follows its font size. */
export function ViewsTable({ comparison, most }: ViewsTableProps) {
  const { value, plan, proposal, people } = comparison;
  if (comparison.withheld) {
    return <p>With fewer than three anonymous views, showing them would tell whose they are.</p>;
  }
  const views = comparison.views.slice(0, most?.views).map((view, key) => ({ ...view, key }));
  const projects = comparison.contested.slice(0, most?.projects);
  const options = Object.entries(plan).map(([id, { option }]) => [id, option ?? null]);
  const portfolios: [string, Picks][] = [["Compromise", Object.fromEntries(options)]];
  if (proposal) {
    const title = proposal === "decision" ? "Decision" : "Proposed";
    portfolios.unshift([title, comparison.proposal_funds]);
  }
  const losses = (
    [
      ["under_proposal", proposalName(comparison)],
      ["under_compromise", "the compromise"],
    ] as const
  ).filter(([field]) => comparison[field]);
  const unseen = people - views.reduce((sum, view) => sum + view.people, 0);
  const spacer = projects.length > 0 && <td colSpan={1 + portfolios.length} />;
  const moreProjects = comparison.contested.length - projects.length;
  const agreeing = comparison.left_out.length > 0 ? "The views that count" : "Everyone’s weights";
  return (
    <div className={most ? undefined : styles.scroller} tabIndex={most ? undefined : 0}>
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
          {losses.map(([field, name]) => (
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
      <p className={styles.note}>
        {projects.length === 0 && `${agreeing} lead to the same projects. `}
        {moreProjects > 0 &&
          `${formatCount(moreProjects, "more project is", "more projects are")} contested. `}
        {unseen > 0 &&
          `${formatCount(unseen, "more person loses", "more people lose")} no more than these.`}
      </p>
    </div>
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
