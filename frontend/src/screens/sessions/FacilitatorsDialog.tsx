import { useQuery } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { useAccount } from "@/api/account";
import { api, unwrap } from "@/api/client";
import { causeOf } from "@/api/problems";
import { sessionKey } from "@/api/queryClient";
import { isOwner, type SessionSummary, useListMutation } from "@/features/sessions/actions";
import { type TokenStore, Tokens } from "@/features/sessions/Tokens";
import { sessionPath } from "@/shell/paths";
import { Button, ButtonLink } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { EntryList } from "@/ui/EntryList";
import { formatCount } from "@/ui/format";
import { TextInput } from "@/ui/inputs";
import { Hint, Row, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "./sessions.module.css";

export function FacilitatorsDialog(props: { session: SessionSummary; onClose: () => void }) {
  const { session, onClose } = props;
  const path = { session: session.id };
  const me = useAccount().data?.username;
  const [newcomer, setNewcomer] = useState("");
  const add = useListMutation((username: string) => {
    const request = { params: { path }, body: { username } };
    return unwrap(api.POST("/api/v1/sessions/{session}/facilitators", request));
  });
  const remove = useListMutation((username: string) => {
    const request = { params: { path: { ...path, username } } };
    return unwrap(api.DELETE("/api/v1/sessions/{session}/facilitators/{username}", request));
  });

  function submit(event: FormEvent) {
    event.preventDefault();
    add.mutate(newcomer.trim(), { onSuccess: () => setNewcomer("") });
  }

  const entries = session.facilitators.map(({ username, owner }) => ({
    key: username,
    title: username === me ? `${username} (you)` : username,
    detail: owner && "Started the session",
    action: !owner && (username === me || isOwner(session, me)) && (
      <Button
        small
        aria-label={username === me ? undefined : `Remove ${username}`}
        busy={remove.isPending}
        onClick={() => remove.mutate(username)}
      >
        {username === me ? "Leave the session" : "Remove"}
      </Button>
    ),
  }));
  const error = add.error ?? remove.error;
  return (
    <Dialog
      title={`Facilitators of “${session.name}”`}
      description="Each can edit, run the workshop and sign off. Only the one who started the session can delete it."
      onClose={onClose}
    >
      <EntryList label="Facilitators" entries={entries} />
      <LinksToRenew session={session} />
      <form onSubmit={submit}>
        <Row>
          <TextInput
            required
            className={styles.grow}
            label="Username of a colleague"
            placeholder="Username of a colleague"
            autoCapitalize="none"
            value={newcomer}
            onChange={setNewcomer}
          />
          <Button type="submit" busy={add.isPending}>
            Add
          </Button>
        </Row>
      </form>
      {error && <Notice tone="error">{causeOf(error)}</Notice>}
      <Stack gap={2}>
        <h3>Invite someone who has no account</h3>
        <Hint>
          A link works once, within seven days, for someone whose computer can reach{" "}
          {window.location.host}. They choose a username and a password.
        </Hint>
        <Tokens
          store={invitationsOf(session.id)}
          noun="invitation link"
          prompt="Who is it for?"
          present={(token) => `${window.location.origin}/invitation#${token}`}
        />
      </Stack>
    </Dialog>
  );
}

/** The personal links that a removed facilitator made go on working until they are renewed. */
function LinksToRenew({ session }: { session: SessionSummary }) {
  const params = { path: { session: session.id } };
  const { data = [] } = useQuery({
    queryKey: sessionKey(session.id, "participants", session.revision),
    queryFn: () => unwrap(api.GET("/api/v1/sessions/{session}/participants", { params })),
  });
  const count = data.filter((person) => person.needs_new_link).length;
  if (count === 0) return null;
  return (
    <Notice
      tone="warning"
      title={`A former facilitator may hold ${formatCount(count, "personal link")}`}
      actions={<ButtonLink to={sessionPath(session.id, "group")}>Renew in Group</ButtonLink>}
    />
  );
}

function invitationsOf(session: string): TokenStore {
  const params = { path: { session } };
  return {
    key: ["invitations", session],
    list: () => unwrap(api.GET("/api/v1/sessions/{session}/invitations", { params })),
    create: (body) => unwrap(api.POST("/api/v1/sessions/{session}/invitations", { params, body })),
    revoke: (invitation) => {
      const request = { params: { path: { session, invitation } } };
      return unwrap(api.DELETE("/api/v1/sessions/{session}/invitations/{invitation}", request));
    },
  };
}
