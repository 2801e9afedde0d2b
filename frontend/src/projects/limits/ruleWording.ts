/** A draft's rules in words. The server words those of a phase, but a draft may be unreadable to it. */

import type { Rule, Schemas } from "@/api/types";
import { formatCost } from "@/model/costs";
import { labeller } from "@/model/labels";
import { formatAmount, formatList, formatNumber } from "@/ui/format";
import type { Entry, Sheet } from "../sheet/sheet";
import { changesOf } from "./synergyForm";

export type GroupRule = Schemas["CountRule"] | Schemas["SpendRule"];

const MOST_NAMED = 6;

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
  const names = (ids: string[]) => {
    const hidden = ids.length > MOST_NAMED + 1 ? ids.length - MOST_NAMED : 0;
    const named = ids.slice(0, ids.length - hidden).map(nameOf);
    return formatList(hidden ? [...named, `${hidden} others`] : named);
  };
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
    case "linear": {
      const terms = Object.entries(rule.terms).map(([id, times]) => `${times} × ${nameOf(id)}`);
      return `Counting funded projects, ${terms.join(" + ")} comes to ${bounds(rule, formatNumber)}`;
    }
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

function bounds({ min, max }: Pick<GroupRule, "min" | "max">, spell: (end: number) => string) {
  if (typeof min !== "number") return `at most ${spell(max ?? Number.NaN)}`;
  if (typeof max !== "number") return `at least ${spell(min)}`;
  return min === max ? `exactly ${spell(min)}` : `${spell(min)} to ${spell(max)}`;
}

function withTags({ tags }: GroupRule): string {
  const pairs = Object.entries(tags ?? {}).map((pair) => pair.join(" "));
  return pairs.length > 0 ? ` with ${formatList(pairs)}` : "";
}
