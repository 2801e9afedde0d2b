import { useState } from "react";
import type { Resource } from "@/api/types";
import { budgetOf, byPeriod, FIT_WORDS, fitOf } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { alternativesOf } from "@/model/plans";
import { Button } from "@/ui/Button";
import { formatAmount, formatCount, formatPercent, formatRounded } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { Warnings } from "../Consequences";
import { useDraft } from "../draft/useDraft";
import { type Opening, type Part, PartsCard } from "../PartsCard";
import styles from "../parts.module.css";
import { isPick } from "../rules/rules";
import { removeResource, removeRule } from "../sheet/edits";
import { isCost, type Sheet, totalCost } from "../sheet/sheet";
import { describeRow, potRowsOf, titleOf } from "./potRows";
import { potNotices } from "./pots";

const MOST_LISTED = 4;

export function BudgetsCard({ onOpen }: { onOpen: (opening: Opening) => void }) {
  const { sheet, locked } = useDraft();
  const pick = sheet.rules.find(isPick);
  const parts: Part[] = sheet.resources.map((resource) => ({
    key: `budget ${resource.id}`,
    title: labelOf(resource),
    detail: (
      <>
        {describeBudget(resource, sheet) + fitNote(resource, sheet)}
        <PotList {...{ resource, sheet }} />
      </>
    ),
    onEdit: () => onOpen({ kind: "budget", part: resource }),
    removal: (each) => removeResource(each, resource.id),
  }));
  if (pick) {
    parts.push({
      key: "pick",
      title: `Pick at most ${formatCount(pick.max, "project")}`,
      onEdit: () => onOpen({ kind: "pick" }),
      rule: pick,
      removal: (each) => removeRule(each, pick),
    });
  }
  const notices = sheet.resources.flatMap((resource) =>
    potNotices(resource, sheet).map((line) =>
      sheet.resources.length > 1 ? `${labelOf(resource)}: ${line}` : line,
    ),
  );
  return (
    <PartsCard
      title="Budgets"
      noun="budget"
      parts={parts}
      empty="Money, staff or anything else that runs out. With no limit, every project that adds value is funded."
      onAdd={() => onOpen({ kind: "budget" })}
    >
      {parts.length === 0 && !locked && (
        <Hint>
          No costs?{" "}
          <Button variant="link" onClick={() => onOpen({ kind: "pick" })}>
            Pick a number of projects instead
          </Button>
        </Hint>
      )}
      <Warnings lines={notices} />
      {sheet.resources.length > 0 && !sheet.periods?.length && !locked && (
        <Hint>
          <Button variant="link" onClick={() => onOpen({ kind: "periods" })}>
            Plan over several years
          </Button>
        </Hint>
      )}
    </PartsCard>
  );
}

function PotList({ resource, sheet }: { resource: Resource; sheet: Sheet }) {
  const [whole, setWhole] = useState(false);
  const rows = potRowsOf(resource.pots ?? [], sheet.periods ?? []);
  if (rows.length === 0) return null;
  const shown = whole || rows.length <= MOST_LISTED ? rows : rows.slice(0, MOST_LISTED - 1);
  return (
    <ul className={styles.potList} aria-label={`Pots of ${labelOf(resource)}`}>
      {shown.map((row) => (
        <li key={row.key}>
          <b>{titleOf(row)}:</b> {describeRow(row, sheet, resource.unit)}
        </li>
      ))}
      {rows.length > MOST_LISTED && (
        <li>
          <Button variant="link" onClick={() => setWhole(!whole)}>
            {whole ? "Show fewer" : `and ${rows.length - shown.length} more`}
          </Button>
        </li>
      )}
    </ul>
  );
}

export function hasRanges({ id }: Pick<Resource, "id">, { projects, rules }: Sheet): boolean {
  const synergies = rules.filter((rule) => rule.kind === "synergy");
  const costs = [...projects.flatMap(alternativesOf), ...synergies].map((each) => each.costs?.[id]);
  return costs.some((cost) => isCost(cost) && byPeriod(cost).some(Array.isArray));
}

function fitNote(resource: Resource, sheet: Sheet): string {
  return hasRanges(resource, sheet) ? `. Ranges count at their ${FIT_WORDS[fitOf(resource)]}` : "";
}

/** "€3,000,000, or 60 % of the €5.00 M asked for". */
export function describeBudget(resource: Resource, sheet: Sheet): string {
  const { unit } = resource;
  const budget = budgetOf(resource);
  const amount = formatAmount(budget, unit);
  const asked = totalCost(sheet.projects, resource);
  if (asked <= 0) return amount;
  // Enough in all may still be in the wrong pots.
  if (budget >= asked && !resource.pots?.length) return `${amount}, which covers every project`;
  return `${amount}, or ${formatPercent(budget / asked)} of the ${formatRounded(asked, unit)} asked for`;
}
