import clsx from "clsx";
import type { CSSProperties } from "react";
import type { Criterion, Schemas } from "@/api/types";
import { formatMark, labeller, labelOf } from "@/model/labels";
import { optionName, type Question, rankedIn, sidesInWords, withinOf } from "@/model/questions";
import { formatCount, formatList, formatNumber, formatPercent, formatRange } from "@/ui/format";
import { VisuallyHidden } from "@/ui/layout";
import { ErrorState, Loading } from "@/ui/states";
import { type Source, useDisagreement, useRound } from "./queries";
import styles from "./rounds.module.css";
import { histogram, scoreInWords } from "./tallies";

/** With more criteria than this, bars and percentages do not fit, and shades stand for them. */
const MOST_NUMBERED = 7;
const ORDINALS = new Intl.PluralRules("en", { type: "ordinal" });
const ENDINGS: Record<string, string> = { one: "st", two: "nd", few: "rd" };

/** The spread of ranks, or the `most` disputed scores. Follows its font size. */
export function Disagreement({ source, most }: { source: Source; most: number }) {
  const [found, round] = [useDisagreement(source), useRound(source)];
  const failed = [found, round].find(({ error }) => error);
  if (!found.data || !round.data) {
    return failed?.error ? (
      <ErrorState error={failed.error} onRetry={failed.refetch} />
    ) : (
      <Loading />
    );
  }
  const { answers, ranks, disputes, sides } = found.data;
  const { question } = round.data;
  if (answers === 0) return <p>Nobody gave an answer to compare.</p>;
  if (sides) return <Sides {...{ answers, sides, question }} />;
  if (ranks.length > 0) return <Ranks {...{ answers, ranks, question }} />;
  if (disputes.length === 0) return <p>No project still to discuss has scores that differ.</p>;
  return <Disputes disputes={disputes.slice(0, most)} question={question} />;
}

function Sides(props: { answers: number; sides: Schemas["Sides"]; question: Question }) {
  const { answers, sides, question } = props;
  const words = sidesInWords(question);
  const neither = answers - sides.above - sides.below;
  const rows = [
    { key: "above", label: words.above, count: sides.above },
    { key: "below", label: words.below, count: sides.below },
    ...(neither > 0 ? [{ key: "neither", label: "Neither", count: neither }] : []),
  ];
  return (
    <table className={styles.ranks} style={{ "--places": 2 } as CSSProperties}>
      <caption>How {formatCount(answers, "person", "people")} answered</caption>
      <tbody>
        {rows.map(({ key, label, count }) => (
          <tr key={key}>
            <th scope="row" title={label}>
              {label}
            </th>
            <td>
              <span className={styles.share} style={{ width: `${(100 * count) / answers}%` }} />
              <span>{count}</span>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

type RanksProps = Pick<Schemas["Disagreement"], "answers" | "ranks"> & { question: Question };

function Ranks({ answers, ranks, question }: RanksProps) {
  const nameOf = labeller(rankedIn(question));
  const within = withinOf(question);
  const tags = formatList(question.differs_by ?? []);
  const places = ranks.map((_, index) => index + 1);
  const shaded = ranks.length > MOST_NUMBERED;
  const Figure = shaded ? VisuallyHidden : "span";
  const largest = Math.max(...ranks.flatMap((rank) => rank.places)) / answers;
  const drawn = (share: number) =>
    shaded ? { opacity: share / largest } : { width: `${share * 100}%` };
  return (
    <table
      className={clsx(styles.ranks, shaded && styles.shaded)}
      style={{ "--places": places.length } as CSSProperties}
    >
      <caption>
        Share of {formatCount(answers, "view")} that put it in each place
        {within && ` within ${within}`}
        {tags && `, differences by ${tags} aside`}
        {shaded && `. The darkest is ${formatPercent(largest)}.`}
      </caption>
      <thead>
        <tr>
          <th scope="col">
            <VisuallyHidden>{question.objectives ? "Weight" : "Criterion"}</VisuallyHidden>
          </th>
          {places.map((place) => (
            <th key={place} scope="col">
              {place}
              <Figure>{ENDINGS[ORDINALS.select(place)] ?? "th"}</Figure>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {ranks
          .toSorted((one, other) => one.mean - other.mean)
          .map((rank) => (
            <tr key={rank.criterion}>
              <th scope="row" title={nameOf(rank.criterion)}>
                {nameOf(rank.criterion)}
              </th>
              {places.map((place) => {
                const share = (rank.places[place - 1] ?? 0) / answers;
                return (
                  <td key={place}>
                    <span className={styles.share} style={drawn(share)} />
                    {share > 0 && <Figure>{formatPercent(share)}</Figure>}
                  </td>
                );
              })}
            </tr>
          ))}
      </tbody>
    </table>
  );
}

function Disputes(props: { disputes: Schemas["Dispute"][]; question: Question }) {
  const { criteria, projects } = props.question;
  return (
    <figure className={styles.disputes}>
      <figcaption>
        The most disputed scores. Bars count the answers that include a value.
      </figcaption>
      <ul aria-label="Most disputed scores">
        {props.disputes.map(({ project, option, criterion: id, ranges }) => {
          const name = labeller(projects)(project);
          const criterion = criteria.find((each) => each.id === id);
          if (!criterion) return null;
          const [low, high] = [Math.min(...ranges.flat()), Math.max(...ranges.flat())];
          const span = criterion.levels?.length
            ? scoreInWords([low, high], criterion)
            : formatRange(low, high);
          return (
            <li key={JSON.stringify([project, option, id])}>
              <p title={name}>
                {name}{" "}
                <small>
                  {option && <b>{optionName(props.question, project, option)} · </b>}
                  {labelOf(criterion)} · {span} in {formatCount(ranges.length, "answer")}
                  {criterion.unit && !criterion.levels?.length && ` · ${criterion.unit}`}
                </small>
              </p>
              <Strip {...{ criterion, ranges }} />
            </li>
          );
        })}
      </ul>
    </figure>
  );
}

/** How many answers include each value, from the scale's low end to its high end. */
function Strip({ criterion, ranges }: { criterion: Criterion; ranges: number[][] }) {
  const { least, most, bars } = histogram(criterion, ranges);
  const tallest = Math.max(...bars.map(({ count }) => count));
  const named = Boolean(criterion.levels?.length);
  return (
    <div className={clsx(styles.strip, named && styles.named)} aria-hidden="true">
      {!named && <small>{formatNumber(least)}</small>}
      <div>
        {bars.map(({ score, count }) => (
          <span
            key={score}
            title={`${formatMark(criterion, score)}: ${formatCount(count, "answer")}`}
            style={{ height: `${(100 * count) / tallest}%` }}
          />
        ))}
      </div>
      {named ? (
        <p>
          {bars.map(({ score }) => (
            <small key={score}>{formatMark(criterion, score)}</small>
          ))}
        </p>
      ) : (
        <small>{formatNumber(most)}</small>
      )}
    </div>
  );
}
