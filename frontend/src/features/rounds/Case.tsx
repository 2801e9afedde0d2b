import clsx from "clsx";
import type { Schemas } from "@/api/types";
import { formatList, formatNumber } from "@/ui/format";
import { type Motion, meritInWords } from "./votes";
import styles from "./votes.module.css";

const MOST_PROJECTS = 4;
const MOST_NAMES = 3;

type Consequence = Schemas["Consequence"];

/** For, against, and what funding it would displace. Follows its font size. */
export function Case({ motion }: { motion: Motion }) {
  const { outcomes, option, strengths, weaknesses, exact, money } = motion;
  const level =
    option === null ? "" : `, as ${outcomes.find((each) => each.option === option)?.label}`;
  const priced = money.length > 0;
  const value = priced ? " value" : "";
  const funding = outcomes.filter(({ outcome }) => outcome === "fund");
  const mustFund = outcomes.find(({ outcome }) => outcome === "drop")?.obstacle;
  return (
    <div className={clsx(styles.case, option !== null && styles.withOptions)}>
      <Merits
        title={`For${level}`}
        merits={strengths}
        priced={priced}
        none={`On no criterion is it better${value} than most.`}
      />
      <Merits
        title={`Against${level}`}
        merits={weaknesses}
        priced={priced}
        none={`On no criterion is it worse${value} than most.`}
      />
      <section aria-label="Funding it would displace">
        <h3>Funding it would displace</h3>
        {option === null ? (
          funding.map((each) => <Displaced key={each.label} consequence={each} />)
        ) : (
          <ByOption options={funding} />
        )}
        {mustFund && <p>It cannot be dropped. {mustFund}</p>}
        {funding.some(({ obstacle }) => !obstacle) && (
          <p className={styles.basis}>
            At the central weights and middle scores{!exact && "; an estimate, as time ran out"}.
          </p>
        )}
      </section>
    </div>
  );
}

interface MeritsProps {
  title: string;
  merits: Schemas["Merit"][];
  /** Projects are compared for their cost. */
  priced: boolean;
  none: string;
}

function Merits({ title, merits, priced, none }: MeritsProps) {
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <ul>
        {merits.map((merit) => (
          <li key={merit.criterion}>
            <span>{merit.name}</span> <b>{merit.score}</b>{" "}
            <small>{meritInWords(merit, priced)}</small>
          </li>
        ))}
      </ul>
      {merits.length === 0 && <p>{none}</p>}
    </section>
  );
}

function Displaced({ consequence }: { consequence: Consequence }) {
  const { obstacle, displaces } = consequence;
  if (obstacle) return <p className={styles.obstacle}>It does not fit. {obstacle}</p>;
  // If some are left out, the line that says so takes the last row.
  const shown =
    displaces.length > MOST_PROJECTS ? displaces.slice(0, MOST_PROJECTS - 1) : displaces;
  const rest = displaces.length - shown.length;
  const besides = sideEffects(consequence);
  return (
    <>
      <ul>
        {shown.map(({ project, name, cost }) => (
          <li key={project}>
            <span>{name}</span> <b>{cost}</b>
          </li>
        ))}
        {rest > 0 && <li>and {formatNumber(rest)} more</li>}
      </ul>
      {displaces.length === 0 && <p>No other project.</p>}
      {besides && <p>{besides}</p>}
    </>
  );
}

function ByOption({ options }: { options: Consequence[] }) {
  return (
    <ul>
      {options.map((each) => (
        <li key={each.option}>
          <span>{each.label}</span> <b>{each.cost}</b>{" "}
          {each.obstacle ? (
            <small className={styles.obstacle}>It does not fit. {each.obstacle}</small>
          ) : (
            <small>
              Displaces {names(each.displaces) || "no other project"}. {sideEffects(each)}
            </small>
          )}
        </li>
      ))}
    </ul>
  );
}

function sideEffects({ changes, brings }: Consequence): string {
  const sentences = [
    changes.length > 0 && `Changes the plan to ${names(changes)}.`,
    brings.length > 0 && `Brings in ${names(brings)}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function names(projects: Schemas["Affected"][]): string {
  return formatList(
    projects.map(({ name }) => name),
    MOST_NAMES,
  );
}
