import { scaleLinear } from "d3-scale";
import { type CSSProperties, memo, type PointerEvent, useMemo, useState } from "react";
import { ColourKey } from "@/charts/ColourKey";
import { PALETTE } from "@/charts/palette";
import { isProven, standingInWords } from "@/model/bands";
import { formatCoreIndex, formatNumber } from "@/ui/format";
import { useMeasure } from "@/ui/hooks";
import { Hint, Row } from "@/ui/layout";
import type { Level, Line, Standing } from "./levels";
import { unprovenInWords } from "./levels";
import { markedName, type SweepProps, valueRange } from "./SweepTable";
import styles from "./sweep.module.css";
import { ValueBand } from "./ValueBand";

/** Beyond this, rows are too thin to name, and the pointer or a search names them. */
const MOST_NAMED = 60;
const FOLDED_FROM = 25;
const DROPPED = "#eceeef";
const UNPROVEN_DROP = "#d9d3c5";
const UNPROVEN_CORE = "#5f9d9d";
const amber = scaleLinear([0, 1], ["#fae9c6", PALETTE.borderline]);

interface HeatMapProps extends SweepProps {
  present: number;
  /** In a long list, the projects that never move share a row. */
  folded: boolean;
}

/** Projects by budget. Each budget is a button, which branches a what-if. */
export function HeatMap({ levels, names, lines, pickerOf, present, folded }: HeatMapProps) {
  const [attach, measure] = useMeasure();
  const [at, setAt] = useState<{ place: number; row?: number } | null>(null);
  const rows = useMemo(() => (folded ? fold(lines) : lines), [lines, folded]);
  const named = rows.length <= MOST_NAMED;
  const rowHeight = Math.min(Math.max(26 / rows.length, 0.95), 1.5);
  const shape = {
    "--levels": levels.length,
    "--map-height": `${named ? rows.length * rowHeight : 26}rem`,
  };
  const nameWidth =
    Math.max(...names.map(({ length }) => length + 2)) * 0.58 * (measure?.fontSize ?? 0);
  // Only every so many budgets are labelled, so that their names do not overlap.
  const labelStep = Math.ceil((nameWidth * levels.length) / (measure?.width || 1)) || 1;
  const now = levels.findIndex(({ budget }) => budget === present);

  function point(place: number, { clientY, currentTarget }: PointerEvent) {
    const box = currentTarget.querySelector("svg")?.getBoundingClientRect();
    setAt({ place, row: box && Math.floor(((clientY - box.top) / box.height) * rows.length) });
  }

  const level = at && levels[at.place];
  return (
    <>
      <div className={styles.map} style={shape as CSSProperties}>
        <ValueBand levels={levels} />
        <div className={styles.names} aria-hidden>
          {named ? (
            rows.map((row, place) => (
              <span key={row.id} data-pointed={place === at?.row || undefined} title={row.name}>
                {row.name}
              </span>
            ))
          ) : (
            <p>
              {formatNumber(lines.length)} projects, the most often funded first. Point at a row, or
              search.
            </p>
          )}
        </div>
        <div ref={attach} className={styles.columns} onPointerLeave={() => setAt(null)}>
          {levels.map((each, place) => (
            <button
              key={each.budget}
              type="button"
              aria-label={summaryOf(each, names[place])}
              aria-current={place === now || undefined}
              aria-disabled={!pickerOf(each) || undefined}
              onClick={pickerOf(each)}
              onFocus={() => setAt({ place })}
              onBlur={() => setAt(null)}
              onPointerMove={(event) => point(place, event)}
            >
              <span>
                {(place - Math.max(now, 0)) % labelStep === 0 && markedName(each, names[place])}
              </span>
              <Strip {...{ rows, place, named }} />
            </button>
          ))}
        </div>
      </div>
      <Row spread className={styles.footing}>
        <Hint>
          {level
            ? [summaryOf(level, names[at.place]), cellWords(rows[at.row ?? -1], at.place)].join(" ")
            : levels.some(pickerOf) && "Click another budget to try it as a what-if."}
        </Hint>
        <Legend levels={levels} />
      </Row>
    </>
  );
}

/** One budget's column: a path for each colour, since 600 rows of rectangles would be slow. */
const Strip = memo(({ rows, place, named }: { rows: Line[]; place: number; named: boolean }) => {
  const paths = new Map<string, string>();
  for (const [row, { standings }] of rows.entries()) {
    const fill = fillOf(standings[place]);
    paths.set(fill, `${paths.get(fill) ?? ""}M0 ${row}h1v${named ? 0.92 : 1}H0z`);
  }
  return (
    <svg
      viewBox={`0 0 1 ${rows.length}`}
      preserveAspectRatio="none"
      shapeRendering={named ? "auto" : "crispEdges"}
      aria-hidden
    >
      {[...paths].map(([fill, path]) => (
        <path key={fill} fill={fill} d={path} />
      ))}
    </svg>
  );
});

function Legend({ levels }: { levels: Level[] }) {
  const unproven = unprovenInWords(levels);
  const tooEarly = levels.some(({ result }) => result?.too_early);
  const entries = [
    { label: "Fund", background: PALETTE.core },
    unproven !== "" && { label: `Fund ${unproven}`, background: UNPROVEN_CORE },
    {
      label: "Discuss, by core index",
      background: `linear-gradient(90deg, ${amber(1)}, ${amber(0)})`,
    },
    unproven !== "" && { label: `Drop ${unproven}`, background: UNPROVEN_DROP },
    { label: "Drop", background: DROPPED },
    tooEarly && { label: "Blank: too early to say" },
  ];
  return <ColourKey entries={entries.filter((entry) => entry !== false)} />;
}

function fillOf(standing: Standing | undefined): string {
  if (!standing) return "none";
  if (standing.status === "core") return isProven(standing) ? PALETTE.core : UNPROVEN_CORE;
  if (standing.status === "exterior") return isProven(standing) ? DROPPED : UNPROVEN_DROP;
  return amber(Math.round(standing.core_index * 8) / 8);
}

/** Merges the projects that are always funded into one row, and those never funded into another. */
function fold(lines: Line[]): Line[] {
  if (lines.length < FOLDED_FROM) return lines;
  const within = (wanted: Line["group"]) => lines.filter(({ group }) => group === wanted);
  const merged = (members: Line[], words: string): Line[] => {
    const [first] = members;
    if (!first || members.length === 1) return members;
    const standings = first.standings.map((each, place) => {
      const all = members.map((line) => line.standings[place]);
      const [proven, chosen] = [all.every((one) => one?.proven), all.some((one) => one?.chosen)];
      return each && { ...each, proven, chosen };
    });
    const hedge = standings.every((each) => !each || each.proven) ? "" : " so far";
    return [{ ...first, standings, name: `${formatNumber(members.length)} ${words}${hedge}` }];
  };
  const always = within("always");
  const rows = [
    ...merged(
      always.filter(({ options }) => !options),
      "Fund throughout",
    ),
    // Their level may still move with the budget.
    ...always.filter(({ options }) => options),
    ...within("moving"),
    ...merged(within("never"), "Drop throughout"),
  ];
  return rows.length <= MOST_NAMED ? rows : lines;
}

function summaryOf(level: Level, name?: string): string {
  if (level.limit) return `${name}: no portfolio was found in time.`;
  if (!level.result) return `${name}: no portfolio meets the rules.`;
  const { core, borderline, exterior } = level.result.sizes;
  const counts = level.result.too_early
    ? "too early to say"
    : `fund ${core}, discuss ${borderline}, drop ${exterior}`;
  return `${markedName(level, name)}: ${counts}; value ${valueRange(level)}.`;
}

function cellWords(line: Line | undefined, place: number): string {
  const standing = line?.standings[place];
  if (!standing) return "";
  return `${line.name}: ${formatCoreIndex(standing.core_index)}, ${standingInWords(standing, line.options)}.`;
}
