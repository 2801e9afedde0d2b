import { useEffect, useState } from "react";
import { useAccount } from "@/api/account";
import type { Session } from "@/api/types";
import { Header } from "@/shell/Header";
import { useOpenSession } from "@/shell/openSession";
import { Page } from "@/ui/layout";
import { type Upload, useUpload } from "./queries";
import { ReviewPage } from "./ReviewPage";
import { UploadCard } from "./UploadCard";
import { unfinishedImport } from "./unfinished";

/** Starts a session from a spreadsheet. */
export function ImportScreen() {
  return (
    <>
      <Header title="Start from a spreadsheet" />
      <Importer />
    </>
  );
}

/** Updates the open session from a spreadsheet. */
export function UpdateScreen() {
  const session = useOpenSession();
  return <Importer key={session.id} session={session} />;
}

function Importer({ session }: { session?: Session }) {
  const place = `${useAccount().data?.username}.${session?.id ?? "new"}`;
  const [unfinished] = useState(() => unfinishedImport(place));
  const [resumed] = useState(unfinished.read);
  const [upload, setUpload] = useState<Upload | null>(null);
  const reading = useUpload(setUpload, session);
  const read = reading.mutate;
  useEffect(() => {
    if (resumed) read(resumed);
  }, [resumed, read]);

  if (!upload) {
    return (
      <Page title="Import" narrow>
        <UploadCard
          updating={Boolean(session?.current)}
          reading={reading.isPending}
          error={reading.error}
          onFile={(file) => read({ file })}
        />
      </Page>
    );
  }
  const restart = () => {
    unfinished.forget();
    reading.reset();
    setUpload(null);
  };
  return (
    <ReviewPage
      key={upload.key}
      {...{ upload, session, reading, unfinished }}
      resumed={upload.source === resumed}
      onRestart={restart}
    />
  );
}
