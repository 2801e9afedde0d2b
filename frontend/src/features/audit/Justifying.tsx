import type { Model, Schemas } from "@/api/types";
import { formatSwing } from "@/model/labels";
import { Hint, Stack } from "@/ui/layout";
import { type Column, Table } from "@/ui/Table";
import styles from "./audit.module.css";
import type { Audit } from "./queries";

type Shift = Schemas["WeightShift"];

/** The weights that make the list the best, or else those that bring it closest. */
export function Justifying({ audit, model }: { audit: Audit; model: Model }) {
  const { allowed_weights: allowed, any_weights: anywhere } = audit;
  const found = [
    { justification: allowed, header: allowed.justified ? "Justifies it" : "Closest allowed" },
    ...(anywhere?.justified ? [{ justification: anywhere, header: "Justifies it" }] : []),
  ];
  const criteria = new Map(model.criteria.map((criterion) => [criterion.id, criterion]));
  const columns: Column<Shift>[] = [
    {
      key: "name",
      header: "Weight of",
      cell: ({ id, name }) => {
        const criterion = criteria.get(id);
        return (
          <span className={styles.swing}>
            {name} {criterion && <small>{formatSwing(criterion)}</small>}
          </span>
        );
      },
    },
    {
      key: "reference",
      header: allowed.official ? "Official" : "Central",
      numeric: true,
      cell: ({ reference }) => percent(reference),
    },
    ...found.map(({ justification: { shifts }, header }) => ({
      key: header,
      header,
      numeric: true,
      cell: ({ id, reference }: Shift) => {
        const shown = percent(shifts.find((each) => each.id === id)?.weight ?? reference);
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
          {...{ columns }}
          rows={allowed.shifts}
          rowKey={({ id }) => id}
        />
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
