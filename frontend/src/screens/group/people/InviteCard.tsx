import { Lock, LockOpen } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "@/api/client";
import { useSessionMutation } from "@/api/phaseActions";
import { QrCode } from "@/features/rounds/QrCode";
import { type Room, typedAddress, useEditRoom } from "@/features/rounds/room";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { CopyField } from "@/ui/CopyField";
import { FormDialog } from "@/ui/FormDialog";
import { Help } from "@/ui/Help";
import { Hint, Row } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { reportFailure } from "@/ui/Toasts";
import styles from "../group.module.css";

export function InviteCard({ room }: { room: Room }) {
  const session = useOpenSession().id;
  const editing = useEditRoom(session);
  const [changing, setChanging] = useState(false);
  const help = (
    <Help topic="Joining">
      <p>
        People scan the QR code, or open the address and type the code. Nobody needs an account.
      </p>
      <p>Lock the room once everyone is in. Those who have joined stay, and personal links work.</p>
    </Help>
  );
  return (
    <Card title="Invite" actions={help}>
      {room.locked ? (
        <Notice title="The room is locked">
          The code admits nobody. Personal links still work.
        </Notice>
      ) : (
        <>
          <div className={styles.invitation}>
            <QrCode url={room.join_url} />
            <div>
              <Hint>Scan, or open</Hint>
              <p className={styles.address}>{typedAddress(room.join_url)}</p>
              <Hint>and type</Hint>
              <p className={styles.code}>{room.join_code}</p>
            </div>
          </div>
          <CopyField label="Link to join" value={room.join_url} />
        </>
      )}
      {!room.reachable && <Unreachable />}
      <Row>
        <Button
          small
          busy={editing.isPending}
          onClick={() => editing.mutate({ locked: !room.locked }, { onError: reportFailure })}
        >
          {room.locked ? <LockOpen /> : <Lock />} {room.locked ? "Unlock" : "Lock"} the room
        </Button>
        <Button small onClick={() => setChanging(true)}>
          Change the code…
        </Button>
      </Row>
      {changing && <ChangeCodeDialog code={room.join_code} onClose={() => setChanging(false)} />}
    </Card>
  );
}

function ChangeCodeDialog({ code, onClose }: { code: string; onClose: () => void }) {
  const session = useOpenSession().id;
  const changing = useSessionMutation<void, Room>(session, () =>
    unwrap(api.POST("/api/v1/sessions/{session}/room/code", { params: { path: { session } } })),
  );
  return (
    <FormDialog
      title="Change the code?"
      description={`${code} and its QR code stop working. Those who have joined stay.`}
      verb="Change the code"
      busy={changing.isPending}
      error={changing.error?.message}
      onSubmit={() => changing.mutate(undefined, { onSuccess: onClose })}
      onClose={onClose}
    />
  );
}

export function Unreachable() {
  return (
    <Notice tone="warning" title="Phones cannot reach this address">
      It works on this computer only. Start Coreband with <code>--room</code> to serve the room’s
      network.
    </Notice>
  );
}
