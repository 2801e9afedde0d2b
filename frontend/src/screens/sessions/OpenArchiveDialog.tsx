import { useState } from "react";
import { openArchive } from "@/features/export/files";
import { useNewSession } from "@/features/sessions/actions";
import { FormDialog } from "@/ui/FormDialog";
import { Field } from "@/ui/inputs";

const LARGEST_ARCHIVE_MIB = 256;

export function OpenArchiveDialog({ onClose }: { onClose: () => void }) {
  const [file, setFile] = useState<File | undefined>();
  const open = useNewSession(openArchive, "workshop");
  // A browser that is cut off in mid-upload would report a lost connection instead.
  const tooLarge = file && file.size > LARGEST_ARCHIVE_MIB * 1024 ** 2;
  return (
    <FormDialog
      title="Open an archive file"
      description="It becomes a new session of yours, with its phases, rounds and decision. People join again with a new code."
      verb={open.isPending ? "Opening…" : "Open"}
      busy={open.isPending || !file || tooLarge}
      error={
        tooLarge ? `An archive may be at most ${LARGEST_ARCHIVE_MIB} MiB.` : open.error?.message
      }
      onSubmit={() => file && open.mutate(file)}
      onClose={onClose}
    >
      <Field label="Archive file" hint="Its name ends in .coreband.">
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
