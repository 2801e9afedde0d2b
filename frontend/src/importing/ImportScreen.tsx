import { useState } from "react";
import type { Session } from "@/api/types";
import { Header } from "@/shell/Header";
import { useOpenSession } from "@/shell/openSession";
import { Page } from "@/ui/layout";
import { type Upload, useUpload } from "./queries";
import { ReviewPage } from "./ReviewPage";
import { UploadCard } from "./UploadCard";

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
  return <Importer session={useOpenSession()} />;
}

function Importer({ session }: { session?: Session }) {
  const [upload, setUpload] = useState<Upload | null>(null);
  const reading = useUpload(setUpload);
  if (!upload) {
    return (
      <Page title="Import" narrow>
        <UploadCard
          updating={Boolean(session?.current)}
          reading={reading.isPending}
          error={reading.error}
          onFile={(file) => reading.mutate({ file })}
        />
      </Page>
    );
  }
  const restart = () => {
    reading.reset();
    setUpload(null);
  };
  return <ReviewPage key={upload.key} {...{ upload, session, reading }} onRestart={restart} />;
}
