import type { Rule, Schemas } from "@/api/types";
import { formatCost } from "@/model/costs";
import { labeller } from "@/model/labels";
import { formatAmount, formatList, formatNumber } from "@/ui/format";
import type { Entry, Sheet } from "../sheet/sheet";
import { changesOf } from "./synergyForm";

/** A draft's rules in words. The server words those of a phase, but a draft may be unreadable to it. */

export type GroupRule = Schemas["CountRule"] | Schemas["SpendRule"];

const MOST_NAMED = 7;

/** "Pick k": a cap on the number of all projects, which takes the place of a budget. */
export function isPick(rule: Rule): rule is Schemas["CountRule"] & { max: number } {
  if (rule.kind !== "count" || rule.projects || Object.keys(rule.tags ?? {}).length) return false;
  return typeof rule.max === "number" && typeof rule.min !== "number";
}

export function membersOf(rule: Pick<GroupRule, "projects" | "tags">, sheet: Sheet): Entry[] {
  const wanted = Object.entries(rule.tags ?? {});
  return sheet.projects.filter(
    ({ id, tags }) =>
      rule.projects?.includes(id) ?? wanted.every(([tag, value]) => tags[tag] === value),
  );
}

export function describeRule(rule: Rule, sheet: Sheet): string {
  const nameOf = labeller(sheet.projects);
  const names = (ids: string[]) => formatList(ids.map(nameOf), MOST_NAMED);
  switch (rule.kind) {
    case "include":
      return `${nameOf(rule.project)} must be funded`;
    case "exclude":
      return `${nameOf(rule.project)} must not be funded`;
    case "requires":
      return `${nameOf(rule.project)} only together with ${names(rule.needs)}`;
    case "count": {
      const noun = (rule.max ?? rule.min) === 1 ? "project" : "projects";
      const group = rule.projects ? `of ${names(rule.projects)}` : noun + withTags(rule);
      return `${bounds(rule, formatNumber)} ${group}`.replace(/^./, (first) => first.toUpperCase());
    }
    case "spend": {
      const unit = sheet.resources.find(({ id }) => id === rule.resource)?.unit;
      const plain = unit && sheet.resources.length === 1;
      const of = plain ? "" : ` of ${labeller(sheet.resources)(rule.resource)}`;
      const tagged = withTags(rule) ? `on projects${withTags(rule)}` : "in all";
      const group = rule.projects ? `on ${names(rule.projects)}` : tagged;
      return `Spend ${bounds(rule, (amount) => formatAmount(amount, unit))}${of} ${group}`;
    }
    case "linear":
      return `Counting funded projects, ${weightedSum(rule.terms, nameOf)} comes to ${bounds(rule, precisely)}`;
    case "synergy": {
      const effects = changesOf(rule, sheet).map(
        ({ target, way, size }) => `${target.label} ${way} by ${formatCost(size, target.unit)}`,
      );
      return `With ${names(rule.projects)} together, ${formatList(effects) || "nothing changes"}`;
    }
    default:
      return "A rule of an unknown kind";
  }
}

/** "2 × Annex − Clinic", as the server words it. */
function weightedSum(terms: Record<string, number>, nameOf: (id: string) => string): string {
  const parts = Object.entries(terms).map(([id, factor]) => {
    const times = Math.abs(factor) === 1 ? "" : `${precisely(Math.abs(factor))} × `;
    return `${factor < 0 ? "−" : "+"} ${times}${nameOf(id)}`;
  });
  const rest = `+ ${parts.length - MOST_NAMED + 1} more`;
  const shown = parts.length > MOST_NAMED ? [...parts.slice(0, MOST_NAMED - 1), rest] : parts;
  return shown.join(" ").replace(/^\+ /, "");
}

function precisely(number: number): string {
  return formatNumber(number, 6);
}

function bounds({ min, max }: Pick<GroupRule, "min" | "max">, spell: (end: number) => string) {
  if (typeof min !== "number") return `at most ${spell(max ?? Number.NaN)}`;
  if (typeof max !== "number") return `at least ${spell(min)}`;
  return min === max ? `exactly ${spell(min)}` : `${spell(min)} to ${spell(max)}`;
}

function withTags({ tags }: GroupRule): string {
  const pairs = Object.entries(tags ?? {}).map((pair) => pair.join(" "));
  return pairs.length > 0 ? ` with ${formatList(pairs)}` : "";
}
