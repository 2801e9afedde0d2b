import { useState } from "react";
import { usePhase } from "@/api/queries";
import { useOpenSession } from "@/shell/openSession";
import { reportPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { EntryList } from "@/ui/EntryList";
import { clip } from "@/ui/format";
import { Field, Select } from "@/ui/inputs";
import { Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import {
  archiveFile,
  type FileCall,
  modelFile,
  reportFile,
  type TableName,
  tableFile,
  useDownload,
} from "./files";

const LONGEST_LABEL = 60;

/** Every file that a phase gives. It opens on the phase numbered `first`. */
export function DownloadsDialog({ first, onClose }: { first: number; onClose: () => void }) {
  const { id, phases } = useOpenSession();
  const [number, setNumber] = useState(first);
  const [error, setError] = useState<Error | null>(null);
  const summary = phases.find((phase) => phase.number === number);
  const solved = Boolean(summary?.outline);
  const { data: phase } = usePhase(id, summary);
  const model = phase?.model;
  const hasFunding = model?.periods?.length || model?.resources?.some(({ pots }) => pots?.length);

  const file = (title: string, format: string, call: FileCall) => (
    <FileButton {...{ title, format, call }} onOutcome={setError} />
  );
  const table = (name: TableName, title: string, detail: string) => ({
    key: name,
    title,
    detail,
    action: (
      <Row>
        {file(title, "XLSX", tableFile(id, number, name, "xlsx"))}
        {file(title, "CSV", tableFile(id, number, name, "csv"))}
      </Row>
    ),
  });
  const results = [
    {
      key: "report",
      title: "Board paper",
      detail: "Two pages and their appendices.",
      action: (
        <Row>
          <ButtonLink small to={reportPath(id, number)}>
            Open
          </ButtonLink>
          {file("Board paper", "DOCX", reportFile(id, "docx", { phase: number }))}
          {file("Board paper", "HTML", reportFile(id, "html", { phase: number }))}
        </Row>
      ),
    },
    table("indexes", "Core indexes", "In this phase and those that led to it."),
    table("portfolios", "Portfolios", "Each one’s projects, cost and regret."),
    ...(hasFunding ? [table("funding", "Who pays", "Each payment, and what is left.")] : []),
  ];
  const inputs = [
    table("projects", "Projects", "Costs and scores. It can be imported again."),
    {
      key: "model",
      title: "Model file",
      detail: "For the command line and the API.",
      action: file("Model file", "JSON", modelFile(id, number)),
    },
    {
      key: "archive",
      title: "The whole session",
      detail: "Opens on any Coreband. Holds no keys, links or unrevealed answers.",
      action: file("The whole session", "Archive file", archiveFile(id)),
    },
  ];
  const options = phases.toReversed().map((phase) => ({
    value: String(phase.number),
    label: `${phase.number} · ${clip(phase.label, LONGEST_LABEL)}`,
  }));

  return (
    <Dialog title="Downloads" onClose={onClose}>
      <Field label="Phase">
        <Select
          value={String(number)}
          options={options}
          onChange={(chosen) => {
            setNumber(Number(chosen));
            setError(null);
          }}
        />
      </Field>
      {!solved && <Notice>Phase {number} has no result to download.</Notice>}
      <EntryList label="Files" entries={solved ? [...results, ...inputs] : inputs} />
      {error && <Notice tone="error">{error.message}</Notice>}
    </Dialog>
  );
}

interface FileButtonProps {
  title: string;
  format: string;
  call: FileCall;
  onOutcome: (error: Error | null) => void;
}

function FileButton({ title, format, call, onOutcome }: FileButtonProps) {
  const save = useDownload(onOutcome);
  return (
    <Button
      small
      aria-label={`${title}: ${format}`}
      busy={save.isPending}
      onClick={() => {
        onOutcome(null);
        save.mutate(call);
      }}
    >
      {format}
    </Button>
  );
}
