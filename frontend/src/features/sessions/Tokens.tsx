import { useQuery, useQueryClient } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import type { Schemas } from "@/api/types";
import { useWrite } from "@/api/useWrite";
import { Button } from "@/ui/Button";
import { CopyField } from "@/ui/CopyField";
import { EntryList } from "@/ui/EntryList";
import { formatTime } from "@/ui/format";
import { TextInput } from "@/ui/inputs";
import { Row, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { LoadingOrError } from "@/ui/states";

export interface TokenStore {
  key: unknown[];
  list: () => Promise<Schemas["Token"][]>;
  create: (body: { name: string | null }) => Promise<Schemas["NewToken"]>;
  revoke: (id: string) => Promise<unknown>;
}

interface TokensProps {
  store: TokenStore;
  /** What one is called, such as "key". */
  noun: string;
  /** Asks for a name to know it by. */
  prompt: string;
  /** What to copy, given the secret. */
  present?: (token: string) => string;
}

/** Makes, lists and revokes secrets that are shown only once. */
export function Tokens({ store, noun, prompt, present = String }: TokensProps) {
  const client = useQueryClient();
  const onSuccess = () => client.invalidateQueries({ queryKey: store.key });
  const tokens = useQuery({ queryKey: store.key, queryFn: store.list });
  const create = useWrite({ mutationFn: store.create, onSuccess });
  const revoke = useWrite({ mutationFn: store.revoke, onSuccess });
  const [name, setName] = useState("");

  function submit(event: FormEvent) {
    event.preventDefault();
    create.mutate({ name: name.trim() || null }, { onSuccess: () => setName("") });
  }

  if (!tokens.data) {
    return <LoadingOrError error={tokens.error} refetch={tokens.refetch} />;
  }
  const entries = tokens.data.map(({ id, name, created_at, expires_at }) => ({
    key: id,
    title: name ?? `Unnamed ${noun}`,
    detail: expires_at
      ? `Works until ${formatTime(expires_at)}`
      : `Created ${formatTime(created_at)}`,
    action: (
      <Button
        small
        aria-label={`Revoke ${name ?? `unnamed ${noun}`}`}
        busy={revoke.isPending}
        onClick={() => revoke.mutate(id)}
      >
        Revoke
      </Button>
    ),
  }));
  const error = create.error ?? revoke.error;
  return (
    <Stack>
      <form onSubmit={submit}>
        <Row>
          <TextInput
            label={prompt}
            placeholder={prompt}
            maxLength={200}
            style={{ flex: 1 }}
            value={name}
            onChange={setName}
          />
          <Button type="submit" busy={create.isPending}>
            New {noun}
          </Button>
        </Row>
      </form>
      {error && <Notice tone="error">{error.message}</Notice>}
      {create.data && tokens.data.some(({ id }) => id === create.data.id) && (
        <Notice title={`Copy this ${noun} now. It is shown only once.`}>
          <CopyField label={`The new ${noun}`} value={present(create.data.token)} />
        </Notice>
      )}
      <EntryList label={`Each ${noun} in use`} entries={entries} />
    </Stack>
  );
}
