import type { Project } from "@/api/types";
import type { Option } from "@/ui/inputs";
import type { ListSource } from "./queries";

/** What the form holds. Each part is kept while another way is tried. */
export interface SourceForm {
  kind: ListSource["kind"];
  tag: string;
  value: string;
  text: string;
  /** One of `rankingOptions`. */
  ranking: string;
  skip: boolean;
}

export type Tags = Map<string, string[]>;

const SAYS_YES = /^(yes|y|true|1|x|funded|selected|approved)$/i;

/** Each tag with its values, in the order of the projects. */
export function tagsOf(projects: readonly Pick<Project, "tags">[]): Tags {
  const tags = new Map<string, Set<string>>();
  for (const [tag, value] of projects.flatMap((each) => Object.entries(each.tags ?? {})))
    tags.set(tag, (tags.get(tag) ?? new Set<string>()).add(value));
  return new Map([...tags].map(([tag, values]) => [tag, [...values]]));
}

export function likelyValue(values: string[] = []): string {
  return values.find((value) => SAYS_YES.test(value)) ?? values[0] ?? "";
}

/** It opens on a tag that reads like a decision, or else on one that reads like a rank. */
export function firstForm(tags: Tags): SourceForm {
  const names = [...tags.keys()];
  const decided = names.find((tag) => /fund|select|approv|award|recommend/i.test(tag));
  const tag = decided ?? names[0] ?? "";
  const value = likelyValue(tags.get(tag));
  const rank = numericTags(tags).find((each) => /rank/i.test(each));
  const otherwise = rank ? "ranking" : "names";
  const kind = decided ? "tag" : otherwise;
  const ranking = rank ? `up ${rank}` : "value_for_money";
  return { kind, tag, value, text: "", ranking, skip: true };
}

export function numericTags(tags: Tags): string[] {
  return [...tags.keys()].filter((tag) => tags.get(tag)?.every((each) => Number.isFinite(+each)));
}

export function rankingOptions(tags: Tags): Option[] {
  return [
    { value: "value_for_money", label: "value for money" },
    { value: "value", label: "value" },
    { value: "names", label: "the order of these names" },
    ...numericTags(tags).flatMap((tag) => [
      { value: `up ${tag}`, label: `${tag}, lowest first` },
      { value: `down ${tag}`, label: `${tag}, highest first` },
    ]),
  ];
}

export function needsNames({ kind, ranking }: SourceForm): boolean {
  return kind === "names" || (kind === "ranking" && ranking === "names");
}

/** Null while there is nothing to load. */
export function sourceOf(form: SourceForm): ListSource | null {
  const { kind, tag, value, text, ranking, skip } = form;
  if (needsNames(form) && text.trim() === "") return null;
  if (kind === "tag") return { kind, tag, value };
  if (kind === "names") return { kind, text };
  if (ranking === "names") return { kind, by: ranking, text, skip };
  if (ranking === "value" || ranking === "value_for_money") return { kind, by: ranking, skip };
  const ranked = ranking.slice(ranking.indexOf(" ") + 1);
  return { kind, by: "tag", tag: ranked, highest_first: ranking.startsWith("down"), skip };
}

/** Replaces one line of the text. Lines count from 1, and are split as the server splits them. */
export function withLine(text: string, line: number, words: string): string {
  const lines = text.split(/\r\n|[\n\v\f\r\x85\u2028\u2029]/);
  return lines.map((each, place) => (place === line - 1 ? words : each)).join("\n");
}
