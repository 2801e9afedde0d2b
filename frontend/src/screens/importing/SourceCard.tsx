import { Undo2 } from "lucide-react";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Checkbox, type Option, Select, Sentence } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { Spinner } from "@/ui/states";
import styles from "./importing.module.css";
import {
  type ColumnView,
  type Layout,
  type Review,
  type Sheet,
  withColumn,
  withHeaderRow,
  withLayout,
} from "./plan";
import type { Upload } from "./queries";

const HEADER_ROWS_OFFERED = 60;
const LAYOUTS: Option<Layout>[] = [
  { value: "rows", label: "row is a project" },
  { value: "columns", label: "column is a project" },
  { value: "reviews", label: "row is a review" },
  { value: "voters", label: "row is a voter" },
];
const ENCODINGS: Option[] = [
  { value: "cp1252", label: "Western European" },
  { value: "cp1250", label: "Central European" },
  { value: "cp1257", label: "Baltic" },
  { value: "cp1254", label: "Turkish" },
  { value: "cp1253", label: "Greek" },
  { value: "cp1251", label: "Cyrillic" },
  { value: "mac_roman", label: "Macintosh" },
  { value: "cp850", label: "DOS" },
  { value: "cp932", label: "Japanese" },
  { value: "gb18030", label: "Chinese" },
  { value: "latin-1", label: "Western, older" },
].map(({ value, label }) => ({ value, label: `${label} (${value})` }));

interface SourceCardProps {
  upload: Upload;
  review?: Review;
  resumed: boolean;
  busy: boolean;
  onSheet: (name: string) => void;
  onEncoding: (encoding: string) => void;
  onRestart: () => void;
  onUndo?: () => void;
}

/** Where in the file the projects are. */
export function SourceCard(props: SourceCardProps) {
  const { upload, review, resumed, busy, onSheet, onEncoding, onRestart, onUndo } = props;
  const { source, sheet } = upload;
  const names = sheet.others ?? [];
  const actions = (
    <>
      {busy && <Spinner />}
      <Button small variant="quiet" disabled={!onUndo} onClick={onUndo}>
        <Undo2 /> Undo choice
      </Button>
      <Button small onClick={onRestart}>
        Another file
      </Button>
    </>
  );
  return (
    <Card title={source.file.name} actions={actions}>
      {resumed && (
        <Hint>Continued where you left off. If the file has changed since, choose it again.</Hint>
      )}
      <Sentence>
        {names.length > 1 && (
          <span>
            Read the sheet{" "}
            <Select
              label="Sheet"
              value={sheet.name ?? ""}
              options={names.map((name) => ({ value: name, label: name }))}
              onChange={onSheet}
            />
            .{" "}
          </span>
        )}
        {sheet.encoding && (
          <span>
            The text is{" "}
            <Select
              label="Encoding"
              value={sheet.encoding}
              options={ENCODINGS}
              onChange={onEncoding}
            />
            .{" "}
          </span>
        )}
        {review && <TableChoices {...review} sheet={sheet} />}
      </Sentence>
      {review?.preview.columns.map((column) => (
        <KeptValues key={column.letter} {...review} column={column} />
      ))}
    </Card>
  );
}

function TableChoices({ preview, plan, onPlan, sheet }: Review & { sheet: Sheet }) {
  const header = plan.header_row ?? preview.header_row;
  const offered = Math.max(Math.min(sheet.rows.length, HEADER_ROWS_OFFERED), header);
  const rows = Array.from({ length: offered + 1 }, (_, row) => ({
    value: String(row),
    label: row ? `in row ${row}` : "missing",
  }));
  const filters = preview.columns.filter(({ letter, role, values }) => {
    const few = Object.keys(values).length > 1 && (role === "tag" || role === "ignored");
    return few && !plan.columns?.[letter]?.keep;
  });
  const filtered = Object.values(plan.columns ?? {}).some((column) => column.keep);
  const addFilter = (letter: string) => {
    const values = filters.find((column) => column.letter === letter)?.values ?? {};
    onPlan(withColumn(plan, letter, { keep: Object.keys(values).slice(0, 1) }));
  };
  return (
    <>
      Each{" "}
      <Select
        label="Layout"
        value={plan.layout ?? preview.layout}
        options={LAYOUTS}
        onChange={(layout) => onPlan(withLayout({ preview, plan, onPlan }, layout))}
      />
      . The header is{" "}
      <Select
        label="Header row"
        value={String(header)}
        options={rows}
        onChange={(row) => onPlan(withHeaderRow(plan, Number(row)))}
      />
      .{" "}
      {filters.length > 0 && (
        <span className={styles.unbroken}>
          Keep{" "}
          <Select
            label="Rows to keep"
            value=""
            options={[
              { value: "", label: filtered ? "the rows ticked below" : "all rows" },
              ...filters.map(({ letter, label }) => ({ value: letter, label, group: "Only by" })),
            ]}
            onChange={addFilter}
          />
          .
        </span>
      )}
    </>
  );
}

function KeptValues({ column, plan, onPlan }: Review & { column: ColumnView }) {
  const kept = plan.columns?.[column.letter]?.keep;
  if (!kept) return null;
  const keep = (values: string[] | null) =>
    onPlan(withColumn(plan, column.letter, { keep: values }));
  return (
    <Row gap={3} role="group" aria-label={`Keep by ${column.label}`} className={styles.filter}>
      <strong>{column.label}</strong>
      {Object.entries(column.values).map(([text, count]) => (
        <Checkbox
          key={text}
          value={kept.includes(text)}
          onChange={(ticked) => keep(ticked ? [...kept, text] : kept.filter((one) => one !== text))}
        >
          {text || "(blank)"} <span className={styles.quiet}>{count}</span>
        </Checkbox>
      ))}
      <Button variant="link" onClick={() => keep(null)}>
        Keep all
      </Button>
    </Row>
  );
}
