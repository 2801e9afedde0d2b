import { useState } from "react";
import type { Session } from "@/api/types";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Page, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Failed, Waiting } from "@/ui/states";
import { ColumnList } from "./ColumnList";
import { DifferencesCard } from "./DifferencesCard";
import { NewSessionCard, UpdateCard } from "./finishCards";
import styles from "./importing.module.css";
import type { Plan, Review } from "./plan";
import { type Upload, useImportPreview, type useUpload } from "./queries";
import { RowGrid } from "./RowGrid";
import { SourceCard } from "./SourceCard";
import { TroublesCard } from "./TroublesCard";

interface ReviewPageProps {
  upload: Upload;
  session?: Session;
  reading: ReturnType<typeof useUpload>;
  onRestart: () => void;
}

/** The sheet as it would be imported, with everything open to correction. */
export function ReviewPage({ upload, session, reading, onRestart }: ReviewPageProps) {
  const [plans, setPlans] = useState<{ plan: Plan; earlier: Plan[] }>({ plan: {}, earlier: [] });
  const { plan, earlier } = plans;
  const { preview, working, error, retry } = useImportPreview(upload.sheet, plan, session);
  const source = {
    upload,
    onRestart,
    onSource: reading.mutate,
    busy: reading.isPending,
    onUndo: earlier.length
      ? () => setPlans({ plan: earlier.at(-1) ?? {}, earlier: earlier.slice(0, -1) })
      : undefined,
  };
  if (!preview) {
    return (
      <Page title="Import" narrow>
        <SourceCard {...source} />
        {error ? <Failed error={error} onRetry={retry} /> : <Waiting>Reading the sheet…</Waiting>}
      </Page>
    );
  }

  const onPlan = (next: Plan) => setPlans({ plan: next, earlier: [...earlier, plan] });
  const review = { preview, plan, onPlan };
  const updating = Boolean(session?.current);
  const finish = { review, session, working, failed: error !== null, file: upload.source.file };
  const failure = error ?? reading.error;
  const aside = (
    <Stack gap={4} className={styles.aside}>
      {session && updating ? (
        <UpdateCard {...finish} session={session} />
      ) : (
        <NewSessionCard {...finish} />
      )}
      {preview.notices.length > 0 && (
        <Card title="Worth knowing">
          <ul className={styles.notices}>
            {[...new Set(preview.notices)].map((notice) => (
              <li key={notice}>{notice}</li>
            ))}
          </ul>
        </Card>
      )}
    </Stack>
  );
  return (
    <Page title="Import" aside={aside}>
      <SourceCard {...source} review={review} />
      {failure && (
        <Notice tone="error" title="That could not be applied">
          {failure.message}
        </Notice>
      )}
      <TroublesCard {...review} />
      {updating && preview.model && <DifferencesCard differences={preview.differences} />}
      <SheetCard review={review} />
    </Page>
  );
}

function SheetCard({ review }: { review: Review }) {
  const [rowsShown, setRowsShown] = useState(false);
  return (
    <Card
      title={rowsShown ? "Rows" : "Columns"}
      note={rowsShown ? "Untick a row to leave it out" : "Check what each one is taken for"}
      actions={
        <Button small onClick={() => setRowsShown(!rowsShown)}>
          {rowsShown ? "Show the columns" : "Show the rows"}
        </Button>
      }
    >
      {rowsShown ? <RowGrid {...review} /> : <ColumnList {...review} />}
    </Card>
  );
}
