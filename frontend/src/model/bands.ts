import type { Bands, Phase, Project } from "@/api/types";
import { ownValue } from "@/ui/collections";
import { formatCoreIndex, formatCount, formatNumber } from "@/ui/format";
import type { Option } from "@/ui/inputs";
import { STATUS_WORDS, STATUSES, type Status, statusWord, TOO_EARLY } from "@/ui/status";
import { labelOf } from "./labels";

/** A column of the bands. */
export interface BandProject {
  id: string;
  label: string;
  /** One more line for the tooltip, such as the cost. */
  detail?: string;
  /** Names, by id. */
  options?: Record<string, string>;
  /** In the first budget. */
  cost?: number;
  /** Its place in a list beside the chart. */
  number?: number;
  /** It is on the organisation's own list. */
  listed?: boolean;
}

export interface Standing {
  id: string;
  core_index: number;
  status: Status;
  proven: boolean;
  /** The room settled or decided it. That is certain, but never shown as proven. */
  chosen?: boolean;
  options?: Omit<Standing, "options">[];
}

export function isProven({ proven, chosen }: Pick<Standing, "proven" | "chosen">): boolean {
  return proven && !chosen;
}

/** It is funded, but not always with the same option. */
export function hasOpenLevel({ status, options = [] }: Pick<Standing, "status" | "options">) {
  return status === "core" && options.some((option) => option.status === "borderline");
}

/** What follows a funded project's status: "level still open", "Gold" or "Gold so far". */
export function levelInWords(
  standing: Pick<Standing, "status" | "options">,
  names: BandProject["options"] = {},
): string | undefined {
  if (hasOpenLevel(standing)) return "level still open";
  const funded = standing.options?.find(({ status }) => status === "core");
  if (!funded) return undefined;
  return (ownValue(names, funded.id) ?? funded.id) + (funded.proven ? "" : " so far");
}

/** The status, and what is known of the option: "Discuss", "Fund; Gold". */
export function standingInWords(
  standing: Omit<Standing, "id">,
  names?: BandProject["options"],
): string {
  const status = statusWord(standing.status, standing.proven, standing.chosen);
  const level = levelInWords(standing, names);
  return level ? `${status}; ${level}` : status;
}

/** The heading over funded projects whose level is open. It claims no more than holds for all. */
export function openLevelsHeading(standings: readonly Standing[]): string {
  const proven = standings.every((each) => each.proven);
  const chosen = standings.some((each) => each.chosen);
  return `${statusWord("core", proven, chosen)}; level still open`;
}

export function optionNames({ options = [] }: Pick<Project, "options">): Record<string, string> {
  return Object.fromEntries(options.map((option) => [option.id, labelOf(option)]));
}

/** "Silver 60 % · Gold 40 %": the options that some portfolio holds. */
export function optionShares(standing: Standing, names: BandProject["options"], exact: boolean) {
  return (standing.options ?? [])
    .filter((option) => option.core_index > 0)
    .map((option) => `${ownValue(names, option.id) ?? option.id} ${indexInWords(option, exact)}`)
    .join(" · ");
}

/** The part of a phase's result that a band draws. */
export interface BandResult {
  exact: boolean;
  portfolio_count: number;
  projects: Standing[];
  maximin: { projects: string[] };
  minimax_regret: { projects: string[] };
}

export interface Band {
  number: number;
  label: string;
  result: BandResult | null;
}

/** The standings by project id. If an estimate is too early to say, only the proven ones. */
export function standingsById<One extends Standing>(result: {
  projects: One[];
  too_early?: boolean;
}): Map<string, One> {
  const shown = result.projects.filter(({ proven }) => proven || !result.too_early);
  return new Map(shown.map((standing) => [standing.id, standing]));
}

/**
 * The projects by rising core index in the band numbered `leading`. The other bands break ties,
 * latest first, so that projects settled at the same time stand together.
 */
export function alignProjects<Project extends { id: string }>(
  projects: readonly Project[],
  bands: readonly Band[],
  leading?: number,
): Project[] {
  const byImportance = bands
    .toReversed()
    .toSorted((one, other) => Number(other.number === leading) - Number(one.number === leading))
    .flatMap(({ result }) => (result ? [standingsById(result)] : []));
  return projects.toSorted((one, other) => {
    for (const standings of byImportance) {
      const difference = sortKey(standings.get(one.id)) - sortKey(standings.get(other.id));
      if (difference !== 0) return difference;
    }
    return 0;
  });
}

/**
 * The core index, except that a proven Drop sorts before every unproven one, and a proven Fund
 * after. A project that the phase lacks comes first of all.
 */
function sortKey(standing: Standing | undefined): number {
  if (!standing) return -2;
  if (!isProven(standing) || standing.status === "borderline") return standing.core_index;
  return standing.status === "core" ? 2 : -1;
}

/** In an estimate only a proven 0 % or 100 % is certain. Any other index reads "≈ 43 %". */
export function indexInWords(standing: Omit<Standing, "id">, exact: boolean): string {
  const certain = exact || (standing.proven && standing.status !== "borderline");
  return (certain ? "" : "≈ ") + formatCoreIndex(standing.core_index);
}

/** "356 portfolios · 11 to fund · 35 to discuss · 4 to drop", or if `brief` its first part. */
export function summarise(result: BandResult, brief = false): string {
  const sizes = STATUSES.map((status) => {
    const members = result.projects.filter((standing) => standing.status === status);
    const hedged = status !== "borderline" && members.some(({ proven }) => !proven);
    const verb = STATUS_WORDS[status].toLowerCase();
    return `${formatNumber(members.length)} to ${verb}${hedged ? " so far" : ""}`;
  });
  const portfolios = formatCount(result.portfolio_count, "portfolio");
  const basis = result.exact ? portfolios : `Estimate from ${portfolios}`;
  return brief ? basis : [basis, ...sizes].join(" · ");
}

/** Whether any status in it is hatched. */
export function hasUnproven({ result }: Pick<Band, "result">): boolean {
  return result !== null && (!result.exact || result.projects.some(({ chosen }) => chosen));
}

/** Of each status, how many projects are proven to have it. */
export function provenCounts({ projects }: Pick<BandResult, "projects">): Record<Status, number> {
  const count = (status: Status) =>
    projects.filter((standing) => isProven(standing) && standing.status === status).length;
  return { core: count("core"), borderline: count("borderline"), exterior: count("exterior") };
}

/** The API's bands, which are lists aligned with its projects, as the charts take them. */
export function bandsOf({ projects, bands }: Pick<Bands, "projects" | "bands">): Band[] {
  return bands.map((band) => {
    const { number, label, outline } = band;
    if (!outline || outline.too_early) return { number, label, result: null };
    const options = new Map(Object.entries(band.options ?? {}));
    const chosen = new Set(band.chosen);
    const standings = projects.flatMap(({ id }, column) => {
      const [status, index] = [band.status[column], band.core_index[column] ?? 0];
      const basis = { proven: band.proven[column] === true, chosen: chosen.has(id) };
      return status ? [{ id, status, core_index: index, ...basis, options: options.get(id) }] : [];
    });
    const result = {
      exact: outline.exact,
      portfolio_count: outline.portfolio_count,
      projects: standings,
      maximin: { projects: band.maximin },
      minimax_regret: { projects: band.minimax_regret },
    };
    return { number, label, result };
  });
}

/** The projects that stand in at least one of the bands shown. */
export function columnsOf(
  { projects, listed }: Pick<Bands, "projects"> & Partial<Pick<Bands, "listed">>,
  shown: Band[],
): BandProject[] {
  const present = new Set(shown.flatMap(({ result }) => result?.projects.map(({ id }) => id)));
  const ours = new Set(listed);
  return projects
    .filter(({ id }) => present.has(id))
    .map(({ id, name, options }) => ({ id, label: name, options, listed: ours.has(id) }));
}

const ORDER = ["borderline", "core", "exterior"];

/** The projects under their statuses. What is open comes first, then what is not yet proven. */
export function projectOptions({ model, result }: Pick<Phase, "model" | "result">): Option[] {
  const standings = standingsById(result ?? { projects: [] });
  const place = ({ id }: { id: string }) => {
    const { status = "borderline", proven = false, options } = standings.get(id) ?? {};
    // Halfway between Discuss and Fund.
    if (hasOpenLevel({ status, options })) return 0.5;
    return ORDER.indexOf(status) + (proven && status !== "borderline" ? ORDER.length : 0);
  };
  return model.projects
    .toSorted((one, other) => place(one) - place(other))
    .map((project) => {
      const standing = standings.get(project.id);
      const level = standing && hasOpenLevel(standing) ? `; ${levelInWords(standing)}` : "";
      const unknown = result?.too_early ? TOO_EARLY : undefined;
      const group = standing
        ? statusWord(standing.status, standing.proven, standing.chosen) + level
        : unknown;
      return { value: project.id, label: labelOf(project), group };
    });
}

/** The options that are not proven Drop. If that leaves none, all of them. */
export function openOptions<Option extends { id: string }>(
  options: Option[],
  standing: Pick<Standing, "options"> | undefined,
): Option[] {
  const dropped = standing?.options?.filter((each) => each.proven && each.status === "exterior");
  const open = options.filter(({ id }) => !dropped?.some((each) => each.id === id));
  return open.length > 0 ? open : options;
}
