import type { Schemas } from "@/api/types";
import { formatList, formatNumber } from "@/ui/format";
import { labeller, labelOf } from "./labels";
import { membersOf, type Weighed, weighedIn } from "./objectives";

export type Question = Schemas["Question"];
type Project = Schemas["AskedProject"];

/** What a weights round has people rank. */
export function rankedIn(question: Question): Weighed[] {
  const { pair } = question;
  if (!pair) return membersOf(question, question.objective);
  const parts = weighedIn(question);
  return [pair.first, pair.second].flatMap((key) => parts.filter(({ id }) => id === key));
}

/** The two answers to a question about a pair: above its ratio, and below it. */
export function sidesInWords(question: Question) {
  const [first, second] = rankedIn(question).map(labelOf);
  const ratio = question.pair?.ratio ?? 1;
  if (ratio === 1) return { above: `${first} matters more`, below: `${second} matters more` };
  const times = ratio === 2 ? "twice" : `${formatNumber(ratio, 6)} times`;
  return { above: `More than ${times}`, below: `Less than ${times}` };
}

/** The name of the objective whose members are ranked, or null at the top of the tree. */
export function withinOf({ objective, objectives = [] }: Question): string | null {
  return objective ? labeller(objectives)(objective) : null;
}

/** What the answers are about, where official weights differ by a tag. */
export function differencesInWords({ differs_by: tags = [] }: Question): string | null {
  if (tags.length === 0) return null;
  const by = formatList(tags);
  return `The official weights differ by ${by}, and those differences stay. Rank for the programme as a whole, not for one ${by}.`;
}

/** The keys that a project's scores go under: one for each option, or else its own id. */
export function keysOf({ id, options = [] }: Project): string[] {
  return options.length > 0 ? options.map(({ key }) => key) : [id];
}

export function optionName({ projects }: Question, project: string, option: string): string {
  return labeller(projects.find(({ id }) => id === project)?.options ?? [])(option);
}
