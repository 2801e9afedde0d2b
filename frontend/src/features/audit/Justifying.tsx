import type { Model } from "@/api/types";
import { labelOf } from "@/model/labels";
import { emphasisedTags, swingOf } from "@/model/objectives";
import { formatList } from "@/ui/format";
import { Hint, Stack } from "@/ui/layout";
import { type Column, Table } from "@/ui/Table";
import styles from "./audit.module.css";
import type { Audit } from "./queries";
import { type WeightRow, weightRows } from "./weightRows";

/** The weights that make the list the best, or else those that bring it closest. */
export function Justifying({ audit, model }: { audit: Audit; model: Model }) {
  const { allowed_weights: allowed, any_weights: anywhere } = audit;
  const found = [
    { justification: allowed, header: allowed.justified ? "Justifies it" : "Closest allowed" },
    ...(anywhere?.justified ? [{ justification: anywhere, header: "Justifies it" }] : []),
  ];
  const rows = weightRows(
    model,
    found.map(({ justification }) => justification.shifts),
  );
  const tags = emphasisedTags(model);
  const official = tags.length > 0 ? "Official mean" : "Official";
  const columns: Column<WeightRow>[] = [
    {
      key: "name",
      header: "Weight of",
      cell: ({ part, depth }) => (
        <div className={styles.swing} style={{ marginInlineStart: `${depth}em` }}>
          {labelOf(part)} <small>{swingOf(model, part)}</small>
        </div>
      ),
    },
    {
      key: "reference",
      header: allowed.official ? official : "Central",
      numeric: true,
      cell: ({ reference }) => percent(reference),
    },
    ...found.map(({ header }, place) => ({
      key: header,
      header,
      numeric: true,
      cell: ({ reference, weights }: WeightRow) => {
        const shown = percent(weights[place] ?? reference);
        return shown === percent(reference) ? shown : <strong>{shown}</strong>;
      },
    })),
  ];
  const moves = allowed.justified !== null && found.some((each) => each.justification.moved > 0);
  return (
    <Stack gap={2}>
      <h3>Which weights would justify it?</h3>
      <p>{audit.weights_text}</p>
      {moves && (
        <Table
          label="Weights that suit the list"
          {...{ columns, rows }}
          rowKey={({ part }) => part.id}
        />
      )}
      {moves && allowed.official && tags.length > 0 && (
        <Hint>
          The official weights differ by {formatList(tags)}. The table has their means, and all of
          them move in proportion.
        </Hint>
      )}
      {moves && !allowed.official && (
        <Hint>
          There are no official weights. The central ones are the middle of those allowed.
        </Hint>
      )}
    </Stack>
  );
}

/** Always with one decimal, so that a column lines up. */
function percent(weight: number): string {
  return `${(weight * 100).toFixed(1)}\u00a0%`;
}
