import { useState } from "react";
import { api, bearer, randomKey, unwrap } from "@/api/client";
import type { Schemas } from "@/api/types";
import { useWrite } from "@/api/useWrite";
import { Button } from "@/ui/Button";
import { Checkbox, Field, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { stored } from "@/ui/storage";
import { type Device, deviceJoinedBy, type JoinSecret, secretKey } from "./devices";
import { Frame } from "./Frame";
import styles from "./phone.module.css";

const PENDING_TOKENS = stored<Record<string, string>>("joining", {});

type Details = Pick<Schemas["Joining"], "name" | "observer">;
type OnJoined = (device: Device) => void;

/**
 * The device chooses its own token, and keeps it until joining succeeds. A second tap, or a retry
 * after a lost response, therefore gets the same seat. If `earlier` already has a seat in that
 * session, the server gives that one back.
 */
async function join(way: JoinSecret, details: Details = {}, earlier?: Device): Promise<Device> {
  const [name, pending] = [secretKey(way), PENDING_TOKENS.get()];
  const chosen = pending[name] ?? randomKey();
  PENDING_TOKENS.set({ [name]: chosen });
  const request = { body: { ...way, ...details, token: chosen }, headers: bearer(earlier?.token) };
  const { token, session, participant } = await unwrap(api.POST("/api/v1/join", request));
  PENDING_TOKENS.set({});
  return { token, session, way, name: participant.name };
}

interface JoinFormProps {
  /** From a QR code. */
  code: string | undefined;
  devices: Device[];
  onJoined: OnJoined;
}

export function JoinForm({ code: scanned, devices, onJoined }: JoinFormProps) {
  const [code, setCode] = useState(scanned ?? "");
  const [name, setName] = useState("");
  const [observer, setObserver] = useState(false);
  const [latest] = devices;
  const joining = useWrite({
    mutationFn: async () =>
      deviceJoinedBy(devices, { code }) ?? join({ code }, { name, observer }, latest),
    onSuccess: onJoined,
  });
  return (
    <Frame title="Coreband">
      <form
        className={styles.form}
        onSubmit={(event) => {
          event.preventDefault();
          joining.mutate();
        }}
      >
        <h2 className={styles.title}>Join the workshop</h2>
        <Field label="Code" hint={!scanned && "Six letters and digits, from the big screen."}>
          <TextInput
            required
            className={styles.code}
            autoCapitalize="characters"
            autoComplete="off"
            spellCheck={false}
            maxLength={20}
            value={code}
            onChange={setCode}
          />
        </Field>
        <Field label="Your name (optional)" hint="Anonymous rounds never show it beside an answer.">
          <TextInput autoComplete="name" maxLength={200} value={name} onChange={setName} />
        </Field>
        <Checkbox className={styles.choice} value={observer} onChange={setObserver}>
          I only want to watch
        </Checkbox>
        {joining.error && <Notice tone="error">{joining.error.message}</Notice>}
        <Button type="submit" variant="primary" busy={joining.isPending}>
          Join
        </Button>
        {latest && <Button onClick={() => onJoined(latest)}>Continue as {latest.name}</Button>}
        <Hint>You need no account, and nothing to install.</Hint>
      </form>
    </Frame>
  );
}

/** It waits for a tap, since a mail scanner that opens the link must not count as joining. */
export function Invited({ way, onJoined }: { way: JoinSecret; onJoined: OnJoined }) {
  const joining = useWrite({ mutationFn: () => join(way), onSuccess: onJoined });
  return (
    <Frame title="Coreband">
      <div className={styles.form}>
        <h2 className={styles.title}>You are invited to a workshop</h2>
        <p>This link is yours alone. Keep it, to come back to your answers later.</p>
        {joining.error && <Notice tone="error">{joining.error.message}</Notice>}
        <Button variant="primary" busy={joining.isPending} onClick={() => joining.mutate()}>
          Join
        </Button>
        <Hint>You need no account, and nothing to install.</Hint>
      </div>
    </Frame>
  );
}
