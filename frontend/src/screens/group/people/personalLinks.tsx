import { useState } from "react";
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
    return <LinksMade {...{ made, onClose }} error={inviting.error} next={names[made.length]} />;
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

export function RenewLinksDialog(props: { people: Schemas["Participant"][]; onClose: () => void }) {
  const { people, onClose } = props;
  const session = useOpenSession().id;
  const [made, setMade] = useState<Invited[]>([]);
  const renewing = useSessionMutation<void, void>(session, async () => {
    const path = "/api/v1/sessions/{session}/participants/{participant}/link";
    for (const { id } of people) {
      const renewed = await unwrap(
        api.POST(path, { params: { path: { session, participant: id } } }),
      );
      setMade((earlier) => [...earlier.filter((each) => each.id !== id), renewed]);
    }
  });
  if (made.length > 0 && !renewing.isPending) {
    return (
      <LinksMade {...{ made, onClose }} error={renewing.error} next={people[made.length]?.name} />
    );
  }
  return (
    <FormDialog
      title={
        people.length === 1
          ? `A new link for ${people[0]?.name}`
          : `New links for ${people.length} people`
      }
      description="An earlier link stops working, and their devices are signed out. Their answers stay, but an anonymous one that they have begun can then not be changed or finished."
      verb={people.length === 1 ? "Make the link" : "Make the links"}
      busy={renewing.isPending}
      error={renewing.error?.message}
      onSubmit={renewing.mutate}
      onClose={onClose}
    />
  );
}

interface LinksMadeProps {
  made: Invited[];
  /** Why no link was made for the person named `next`. */
  error: Error | null;
  next: string | undefined;
  onClose: () => void;
}

function LinksMade({ made, error, next, onClose }: LinksMadeProps) {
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
      {error && (
        <Notice tone="error" title={`No link was made for ${next}, or those after`}>
          {error.message}
        </Notice>
      )}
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
