import { type ReactNode, useState } from "react";
import { api, unwrap } from "@/api/client";
import { useSessionMutation } from "@/api/phaseActions";
import type { Schemas } from "@/api/types";
import { QrCode } from "@/features/rounds/QrCode";
import { sharedLink } from "@/features/rounds/room";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { CopyField } from "@/ui/CopyField";
import { Dialog } from "@/ui/Dialog";
import { download } from "@/ui/download";
import { FormDialog } from "@/ui/FormDialog";
import { Field, TextArea } from "@/ui/inputs";
import { Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "../group.module.css";
import type { PersonDialogProps } from "./dialogs";
import { Unreachable } from "./InviteCard";
import { invite } from "./queries";

type Invited = Schemas["InvitedParticipant"];

/** For answering in the days before, and for getting into a locked room. */
export function PersonalLinksDialog({ onClose }: { onClose: () => void }) {
  const session = useOpenSession().id;
  const [text, setText] = useState("");
  const [made, setMade] = useState<Invited[]>([]);
  const names = text.split("\n").flatMap((line) => line.trim() || []);
  const inviting = useSessionMutation<void, void>(session, async () => {
    for (const name of names) {
      const invited = await invite(session, { name });
      setMade((earlier) => [...earlier, invited]);
    }
  });

  if (made.length > 0 && !inviting.isPending) {
    const failure = inviting.error && (
      <Notice tone="error" title={`No link was made for ${names[made.length]}, or those after`}>
        {inviting.error.message}
      </Notice>
    );
    return <LinksMade {...{ made, failure, onClose }} />;
  }
  return (
    <FormDialog
      title="Personal links"
      description="Each person gets a link of their own, for answering in the days before. It works when the room is locked, too."
      verb="Make the links"
      busy={inviting.isPending}
      error={inviting.error?.message}
      onSubmit={inviting.mutate}
      onClose={onClose}
    >
      <Field label="Names, one on each line">
        <TextArea required rows={6} value={text} onChange={setText} />
      </Field>
    </FormDialog>
  );
}

export function RenewLinkDialog({ person, onClose }: PersonDialogProps) {
  const session = useOpenSession().id;
  const params = { path: { session, participant: person.id } };
  const renewing = useSessionMutation<void, Invited>(session, () =>
    unwrap(api.POST("/api/v1/sessions/{session}/participants/{participant}/link", { params })),
  );
  if (renewing.data) return <LinksMade made={[renewing.data]} onClose={onClose} />;
  return (
    <FormDialog
      title={`A new link for ${person.name}`}
      description="For a lost link or another phone. Their earlier link stops working."
      verb="Make the link"
      busy={renewing.isPending}
      error={renewing.error?.message}
      onSubmit={renewing.mutate}
      onClose={onClose}
    />
  );
}

interface LinksMadeProps {
  made: Invited[];
  failure?: ReactNode;
  onClose: () => void;
}

function LinksMade({ made, failure, onClose }: LinksMadeProps) {
  const links = made.map(({ id, name, url }) => ({ id, name, ...sharedLink(url) }));
  const text = links.map(({ name, url }) => `${name}\n${url}\n`).join("\n");
  const actions = (
    <>
      <Button onClick={() => download("personal-links.txt", new Blob([text]))}>
        Save as a text file
      </Button>
      <Button variant="primary" onClick={onClose}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog
      title="Send each person their link"
      description="A link is shown only this once. Whoever has it can answer as that person."
      {...{ actions, onClose }}
    >
      {failure}
      {links.some(({ reachable }) => !reachable) && <Unreachable />}
      {links.map(({ id, name, url }) => (
        <Stack key={id} gap={1}>
          <b>{name}</b>
          <CopyField label={`Link for ${name}`} value={url} />
          {made.length === 1 && <QrCode url={url} className={styles.personalCode} />}
        </Stack>
      ))}
    </Dialog>
  );
}
