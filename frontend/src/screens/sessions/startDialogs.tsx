import { useState } from "react";
import { api, unwrap } from "@/api/client";
import { useSession } from "@/api/queries";
import {
  createSession,
  type SessionSummary,
  useExamples,
  useNewSession,
} from "@/features/sessions/actions";
import { optionsOf } from "@/model/labels";
import { phaseOptions } from "@/model/phases";
import { Dialog } from "@/ui/Dialog";
import { FormDialog } from "@/ui/FormDialog";
import { Field, NameField, Select } from "@/ui/inputs";
import { Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { LoadingOrError } from "@/ui/states";
import styles from "./sessions.module.css";

export function BlankDialog({ onClose }: { onClose: () => void }) {
  const [name, setName] = useState("");
  const create = useNewSession(createSession, "projects");
  return (
    <FormDialog
      title="Start from a blank sheet"
      description="Name the decision. The criteria, the budget and the projects come next."
      verb="Start"
      busy={create.isPending}
      error={create.error?.message}
      onSubmit={() => create.mutate({ name: name.trim() })}
      onClose={onClose}
    >
      <NameField placeholder="such as Next year’s road repairs" value={name} onChange={setName} />
    </FormDialog>
  );
}

export function ExampleDialog({ onClose }: { onClose: () => void }) {
  const { data: examples, error, refetch } = useExamples();
  const create = useNewSession(createSession, "workshop");
  return (
    <Dialog
      title="Start from an example"
      description="You get your own copy, to change as you like."
      onClose={onClose}
    >
      {!examples && <LoadingOrError {...{ error, refetch }} />}
      <Stack gap={2}>
        {examples?.map(({ id, name, summary }) => (
          <button
            key={id}
            type="button"
            className={styles.way}
            aria-disabled={create.isPending}
            onClick={() => create.mutate({ example: id })}
          >
            <strong>{name}</strong>
            <span>{summary}</span>
          </button>
        ))}
      </Stack>
      {create.error && <Notice tone="error">{create.error.message}</Notice>}
    </Dialog>
  );
}

interface CopyProps {
  first: SessionSummary;
  /** Other sessions to choose from. */
  among?: SessionSummary[];
  onClose: () => void;
}

export function CopyDialog({ first, among, onClose }: CopyProps) {
  const [original, setOriginal] = useState(first);
  const [chosenPhase, setChosenPhase] = useState<number | null>(null);
  const [typedName, setTypedName] = useState<string | null>(null);
  const { phases = [], has_draft } = useSession(original.id).data ?? {};
  const phase = chosenPhase ?? original.current;
  const name = typedName ?? `${original.name} (copy)`;
  const copy = useNewSession<void>(() => {
    const request = { params: { path: { session: original.id } }, body: { name, phase } };
    return unwrap(api.POST("/api/v1/sessions/{session}/copy", request));
  }, "projects");

  function choose(id: string) {
    setOriginal(among?.find((each) => each.id === id) ?? first);
    setChosenPhase(null);
  }

  return (
    <FormDialog
      title={among ? "Start from an earlier session" : `Copy “${first.name}”`}
      description="The copy gets the projects, criteria, budgets, rules and statements. Our list comes along too, as do the board paper’s purpose, logo and settings. The original stays as it is."
      verb="Make the copy"
      busy={copy.isPending}
      error={copy.error?.message}
      onSubmit={() => copy.mutate()}
      onClose={onClose}
    >
      {among && (
        <Field label="Session">
          <Select value={original.id} options={optionsOf(among)} onChange={choose} />
        </Field>
      )}
      <NameField label="Name of the copy" value={name} onChange={setTypedName} />
      {has_draft && phases.length > 0 && (
        <Notice tone="warning">
          The copy leaves out the edits in the draft. To take them along, first start a phase from
          them on Projects.
        </Notice>
      )}
      {phases.length > 1 && (
        <Field
          label="As it stood in phase"
          hint="For a new year, phase 1 leaves out what the last group went on to agree."
        >
          <Select
            value={String(phase)}
            options={phaseOptions(phases)}
            onChange={(number) => setChosenPhase(Number(number))}
          />
        </Field>
      )}
    </FormDialog>
  );
}
