import { useState } from "react";
import { useNewSession } from "@/features/sessions/actions";
import { FormDialog } from "@/ui/FormDialog";
import { Field } from "@/ui/inputs";
import { openSavedFile } from "./savedFiles";

const LARGEST_ARCHIVE_MIB = 256;

export function OpenFileDialog({ onClose }: { onClose: () => void }) {
  const [file, setFile] = useState<File | undefined>();
  const open = useNewSession(openSavedFile, "workshop");
  // A browser that is cut off in mid-upload would report a lost connection instead.
  const tooLarge = file && file.size > LARGEST_ARCHIVE_MIB * 1024 ** 2;
  return (
    <FormDialog
      title="Open a saved file"
      description="It becomes a new session of yours. An archive brings its phases, rounds and decision, and people join again with a new code."
      verb={open.isPending ? "Opening…" : "Open"}
      busy={open.isPending || !file || tooLarge}
      error={tooLarge ? `The file may be at most ${LARGEST_ARCHIVE_MIB} MiB.` : open.error?.message}
      onSubmit={() => file && open.mutate(file)}
      onClose={onClose}
    >
      <Field label="Archive or model file" hint="Its name ends in .coreband or .json.">
        <input
          type="file"
          onChange={({ target }) => {
            setFile(target.files?.[0]);
            open.reset();
          }}
        />
      </Field>
    </FormDialog>
  );
}
