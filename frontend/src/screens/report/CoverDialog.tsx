import { useState } from "react";
import { causeOf, hasStatus } from "@/api/problems";
import { Button } from "@/ui/Button";
import { FormDialog } from "@/ui/FormDialog";
import { Field, NumberInput, Select, Sentence, TextArea } from "@/ui/inputs";
import { Notice } from "@/ui/Notice";
import { type CoverField, clashes, type Edits, without } from "./cover";
import { LogoField } from "./LogoField";
import { type Cover, useSaveCover } from "./queries";

const LONGEST_TEXT = 1_000;

interface CoverDialogProps {
  session: string;
  /** It follows what other facilitators save. */
  stored: Cover;
  tags: string[];
  hasBudget: boolean;
  onClose: () => void;
}

/** Only the fields that are edited here replace the stored ones. */
export function CoverDialog({ session, stored, tags, hasBudget, onClose }: CoverDialogProps) {
  const [loaded, setLoaded] = useState(stored);
  const [edits, setEdits] = useState<Edits>({});
  const save = useSaveCover(session);
  const cover = { ...stored, ...edits };
  // The server re-encodes a logo, so our own save would otherwise look like someone else's change.
  const clashing = save.isPending || save.isSuccess ? [] : clashes(edits, loaded, stored);

  function edit<Key extends CoverField>(key: Key, value: Cover[Key]) {
    if (!(key in edits)) setLoaded((old) => ({ ...old, [key]: stored[key] }));
    setEdits((old) => ({ ...old, [key]: value }));
    save.reset();
  }
  const cutIsValid = cover.cut_percent > 0 && cover.cut_percent < 100;
  const failure = hasStatus(save.error, 409)
    ? "Another facilitator saved just before you. Look again, and save."
    : save.error && causeOf(save.error);
  const text = (key: "purpose" | "recommendation") => (
    <TextArea
      rows={4}
      maxLength={LONGEST_TEXT}
      value={cover[key]}
      onChange={(value) => edit(key, value)}
    />
  );

  return (
    <FormDialog
      wide
      title="Edit the paper"
      description="Write for someone who was not there. The figures are filled in for you."
      verb={clashing.length > 0 ? "Use mine" : "Save"}
      busy={save.isPending || !cutIsValid}
      error={cutIsValid ? failure : "The cut must be above 0 % and under 100 %."}
      onSubmit={() => save.mutate(cover, { onSuccess: onClose })}
      onClose={onClose}
    >
      <Field label="Purpose" hint="What the board is asked to decide, and why.">
        {text("purpose")}
      </Field>
      <Field label="Recommendation" hint="Left empty, it is the decision’s note.">
        {text("recommendation")}
      </Field>
      <LogoField logo={cover.logo} onChange={(logo) => edit("logo", logo)} />
      {tags.length > 1 && (
        <Sentence>
          Show who gets what by{" "}
          <Select
            label="Tag"
            value={tags.find((tag) => tag === cover.tag) ?? ""}
            options={[
              { value: "", label: "the most useful tag" },
              ...tags.map((tag) => ({ value: tag, label: tag })),
            ]}
            onChange={(tag) => edit("tag", tag || null)}
          />
        </Sentence>
      )}
      {hasBudget && (
        <Sentence>
          Show what a budget cut of{" "}
          <NumberInput
            label="Budget cut, in percent"
            value={cover.cut_percent || null}
            onChange={(percent) => edit("cut_percent", percent ?? 0)}
          />{" "}
          % would remove
        </Sentence>
      )}
      {clashing.length > 0 && (
        <Notice
          tone="error"
          title="Another facilitator changed the paper while you did"
          actions={
            <Button small onClick={() => setEdits(without(edits, clashing))}>
              Use theirs
            </Button>
          }
        >
          {clashing.map((key) => (
            <p key={key}>{theirs(key, stored)}</p>
          ))}
        </Notice>
      )}
    </FormDialog>
  );
}

function theirs(key: CoverField, stored: Cover): string {
  if (key === "logo") return stored.logo ? "They chose another logo." : "They removed the logo.";
  if (key === "cut_percent") return `Their budget cut: ${stored.cut_percent} %`;
  return stored[key] ? `Their ${key}: “${stored[key]}”` : `They cleared the ${key}.`;
}
