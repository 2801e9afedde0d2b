import { useState } from "react";
import type { Session } from "@/api/types";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { formatCount } from "@/ui/format";
import { Page, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { ErrorState, Loading } from "@/ui/states";
import { ColumnList } from "./ColumnList";
import { DifferencesCard } from "./DifferencesCard";
import { NewSessionCard, UpdateCard } from "./finishCards";
import { GuessesCard } from "./GuessesCard";
import { IssuesCard } from "./IssuesCard";
import styles from "./importing.module.css";
import type { ImportPlan, Review } from "./plan";
import { type Upload, useImportPreview, type useUpload } from "./queries";
import { RowGrid } from "./RowGrid";
import { SourceCard } from "./SourceCard";
import { type Unfinished, useKeepUnfinished } from "./unfinished";

const NO_CHOICES: ImportPlan = {};

interface ReviewPageProps {
  upload: Upload;
  session?: Session;
  reading: ReturnType<typeof useUpload>;
  unfinished: Unfinished;
  /** The file is the copy that this tab kept. */
  resumed: boolean;
  onRestart: () => void;
}

/** The sheet as it would be imported, with everything open to correction. */
export function ReviewPage(props: ReviewPageProps) {
  const { upload, session, reading, unfinished, resumed, onRestart } = props;
  const [plans, setPlans] = useState(upload.source.plans ?? []);
  const plan = plans.at(-1) ?? NO_CHOICES;
  useKeepUnfinished(unfinished, upload.source, plans);
  const { preview, working, error, retry } = useImportPreview(upload.sheet, plan, session);
  const { file } = upload.source;
  const source = {
    upload,
    resumed,
    onRestart,
    onSheet: (sheet: string) => reading.mutate({ file, sheet }),
    onEncoding: (encoding: string) => reading.mutate({ file, encoding, plans }),
    busy: reading.isPending,
    onUndo: plans.length > 0 ? () => setPlans(plans.slice(0, -1)) : undefined,
  };
  if (!preview) {
    return (
      <Page title="Import" narrow>
        <SourceCard {...source} />
        {error ? (
          <ErrorState error={error} onRetry={retry} />
        ) : (
          <Loading>Reading the sheet…</Loading>
        )}
      </Page>
    );
  }

  const onPlan = (next: ImportPlan) => setPlans([...plans, next]);
  const review = { preview, plan, onPlan };
  const updating = Boolean(session?.current);
  const finish = {
    review,
    session,
    working,
    file,
    sheet: upload.sheet,
    failed: error !== null,
    onImported: unfinished.forget,
  };
  const failure = error ?? reading.error;
  const guessed = new Set(preview.guesses.map(({ text }) => text));
  const notices = [...new Set(preview.notices)].filter((notice) => !guessed.has(notice));
  const aside = (
    <Stack gap={4} className={styles.aside}>
      {session && updating ? (
        <UpdateCard {...finish} session={session} />
      ) : (
        <NewSessionCard {...finish} />
      )}
      {notices.length > 0 && (
        <Card title="Worth knowing">
          <ul className={styles.notices}>
            {notices.map((notice) => (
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
      {upload.recalled && plans[0] && plans[0] === upload.source.plans?.[0] && (
        <Notice title="The choices of the last import are applied">
          {upload.recalled.lost > 0 &&
            `Left out, as the column, row or cell has changed: ${formatCount(upload.recalled.lost, "choice")}. `}
          <Button variant="link" onClick={() => setPlans([])}>
            Start without them
          </Button>
        </Notice>
      )}
      {failure && (
        <Notice tone="error" title="That could not be applied">
          {failure.message}
        </Notice>
      )}
      <IssuesCard {...review} />
      <GuessesCard {...review} />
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
      note={rowsShown ? "Untick a row to leave it out" : "Check how each one is used"}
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
