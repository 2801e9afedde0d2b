import clsx from "clsx";
import { FileSpreadsheet } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { isBlock } from "@/ui/clipboard";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Spinner } from "@/ui/states";
import styles from "./importing.module.css";
import { LARGEST_FILE_MIB } from "./queries";

const TEMPLATE = "/api/v1/imports/template";

interface UploadCardProps {
  updating: boolean;
  reading: boolean;
  error: Error | null;
  onFile: (file: File) => void;
}

export function UploadCard({ updating, reading, error, onFile }: UploadCardProps) {
  const chooser = useRef<HTMLInputElement>(null);
  const hovering = useDropAndPaste(onFile);
  return (
    <Card title={updating ? "Update the projects from a spreadsheet" : "Import your projects"}>
      <p>
        {updating
          ? "Projects are matched by id, and the scales stay as they are. You see the differences before anything changes."
          : "A row for each project, and a column for its cost and for each criterion. Titles, totals and other columns can stay: you check everything on the next screen."}
      </p>
      {error && (
        <Notice tone="error" title="This could not be read">
          {error.message}
        </Notice>
      )}
      <div className={clsx(styles.drop, hovering && styles.hovering)}>
        {reading ? <Spinner /> : <FileSpreadsheet />}
        <strong role="status">{reading ? "Reading…" : "Drop a file here"}</strong>
        <Button variant="primary" busy={reading} onClick={() => chooser.current?.click()}>
          Choose a file
        </Button>
        <Hint>XLSX, XLS, ODS, CSV, TSV or Pabulib, up to {LARGEST_FILE_MIB} MiB</Hint>
        <input
          ref={chooser}
          hidden
          type="file"
          accept=".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.pb"
          onChange={({ target }) => {
            if (target.files?.[0]) onFile(target.files[0]);
            target.value = "";
          }}
        />
      </div>
      <textarea
        className={styles.paste}
        aria-label="Paste cells"
        placeholder="Or copy the cells with their header row, and paste them here"
        rows={1}
        value=""
        onChange={() => undefined}
      />
      <Hint>
        A score can be a range: 3-5, 3..5, 4 ± 1, or a low and a high column. To start afresh,
        download a template as{" "}
        <a href={`${TEMPLATE}.xlsx`} download>
          XLSX
        </a>{" "}
        or{" "}
        <a href={`${TEMPLATE}.csv`} download>
          CSV
        </a>
        .
      </Hint>
    </Card>
  );
}

/** Listens on the whole window, since a file dropped elsewhere would replace the page. */
function useDropAndPaste(onFile: (file: File) => void): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const take = (event: Event, data: DataTransfer | null) => {
      event.preventDefault();
      setHovering(false);
      // Copied cells also come as a picture, so a table in the text goes first.
      const text = data?.getData("text/plain") ?? "";
      const pasted = text.trim() ? new File([text], "Pasted cells") : undefined;
      const file = isBlock(text) ? pasted : (data?.files[0] ?? pasted);
      if (file) onFile(file);
    };
    const hover = (event: DragEvent) => {
      event.preventDefault();
      setHovering(true);
    };
    const listening = new AbortController();
    const { signal } = listening;
    window.addEventListener("paste", (event) => take(event, event.clipboardData), { signal });
    window.addEventListener("drop", (event) => take(event, event.dataTransfer), { signal });
    window.addEventListener("dragover", hover, { signal });
    window.addEventListener("dragleave", () => setHovering(false), { signal });
    return () => listening.abort();
  }, [onFile]);
  return hovering;
}
