import { useState } from "react";
import { useAccount } from "@/api/account";
import { api, unwrap } from "@/api/client";
import { archiveFile, useDownload } from "@/features/export/files";
import {
  isOwner,
  type SessionSummary,
  useListMutation,
  useUpdateSession,
} from "@/features/sessions/actions";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount } from "@/ui/format";
import { NameField } from "@/ui/inputs";
import { Menu, MenuItem, MenuSeparator } from "@/ui/Menu";
import { reportFailure } from "@/ui/Toasts";
import { FacilitatorsDialog } from "./FacilitatorsDialog";
import { CopyDialog } from "./startDialogs";

interface DialogProps {
  session: SessionSummary;
  onClose: () => void;
}

export function SessionMenu({ session }: { session: SessionSummary }) {
  const [open, setOpen] = useState<"rename" | "copy" | "share" | "delete" | null>(null);
  const update = useUpdateSession(session.id);
  const save = useDownload();
  const owned = isOwner(session, useAccount().data?.username);
  const onClose = () => setOpen(null);
  const archived = !session.archived;
  return (
    <>
      <Menu label={`More for ${session.name}`}>
        <MenuItem onSelect={() => setOpen("rename")}>Rename…</MenuItem>
        <MenuItem onSelect={() => setOpen("copy")}>Copy…</MenuItem>
        <MenuItem onSelect={() => setOpen("share")}>Facilitators…</MenuItem>
        <MenuItem onSelect={() => save.mutate(archiveFile(session.id))}>
          Download as a file
        </MenuItem>
        <MenuSeparator />
        <MenuItem onSelect={() => update.mutate({ archived }, { onError: reportFailure })}>
          {session.archived ? "Unarchive" : "Archive"}
        </MenuItem>
        {owned && (
          <MenuItem danger disabled={session.signed_off} onSelect={() => setOpen("delete")}>
            {session.signed_off ? "Delete (not while signed off)" : "Delete…"}
          </MenuItem>
        )}
      </Menu>
      {open === "rename" && <RenameDialog {...{ session, onClose }} />}
      {open === "copy" && <CopyDialog first={session} onClose={onClose} />}
      {open === "share" && <FacilitatorsDialog {...{ session, onClose }} />}
      {open === "delete" && <DeleteDialog {...{ session, onClose }} />}
    </>
  );
}

function RenameDialog({ session, onClose }: DialogProps) {
  const [name, setName] = useState(session.name);
  const update = useUpdateSession(session.id);
  return (
    <FormDialog
      title="Rename the session"
      verb="Rename"
      busy={update.isPending}
      error={update.error?.message}
      onSubmit={() => update.mutate({ name: name.trim() }, { onSuccess: onClose })}
      onClose={onClose}
    >
      <NameField value={name} onChange={setName} />
    </FormDialog>
  );
}

function DeleteDialog({ session, onClose }: DialogProps) {
  const request = { params: { path: { session: session.id } } };
  const remove = useListMutation<void, unknown>(() =>
    unwrap(api.DELETE("/api/v1/sessions/{session}", request)),
  );
  const phases = session.phase_count ? ` and ${formatCount(session.phase_count, "phase")}` : "";
  return (
    <FormDialog
      danger
      title={`Delete “${session.name}”?`}
      description={`Its projects${phases} will be deleted permanently, for all its facilitators. To keep it but take it off the list, choose Archive.`}
      verb="Delete permanently"
      busy={remove.isPending}
      error={remove.error?.message}
      onSubmit={() => remove.mutate()}
      onClose={onClose}
    />
  );
}
