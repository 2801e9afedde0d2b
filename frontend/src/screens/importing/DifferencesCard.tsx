import { useState } from "react";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { EmptyState } from "@/ui/states";
import { Table } from "@/ui/Table";
import styles from "./importing.module.css";
import type { ImportPreview } from "./plan";

const PAGE = 200;
const VERBS = { added: "New", changed: "Changed", removed: "Removed" };

export function DifferencesCard({ differences }: Pick<ImportPreview, "differences">) {
  const [shown, setShown] = useState(PAGE);
  if (differences.length === 0) {
    return (
      <Card title="Differences">
        <EmptyState title="Nothing differs">
          The session already has all that this sheet says.
        </EmptyState>
      </Card>
    );
  }
  const brief = (text: string | null | undefined) => (
    <span className={styles.brief} title={text ?? undefined}>
      {text}
    </span>
  );
  return (
    <Card title={formatCount(differences.length, "difference")} note="from the current phase">
      <Table
        label="Differences"
        maxHeight="20rem"
        rows={differences.slice(0, shown).map((each, position) => ({ ...each, position }))}
        rowKey={({ position }) => position}
        columns={[
          { key: "subject", header: "Of", cell: ({ subject }) => brief(subject) },
          { key: "what", header: "What", cell: ({ kind, field }) => brief(whatOf(kind, field)) },
          { key: "before", header: "Now", cell: ({ before }) => brief(before) },
          {
            key: "after",
            header: "In the sheet",
            cell: ({ after }) => <strong>{brief(after)}</strong>,
          },
        ]}
      />
      {differences.length > shown && (
        <Button small onClick={() => setShown(shown + PAGE)}>
          Show more
        </Button>
      )}
    </Card>
  );
}

function whatOf(kind: keyof typeof VERBS, field: string | null | undefined): string {
  return kind === "changed" ? (field ?? "") : `${VERBS[kind]} ${field?.toLowerCase() ?? "project"}`;
}
