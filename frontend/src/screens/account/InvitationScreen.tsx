import { type FormEvent, useState } from "react";
import { Navigate, useLocation } from "react-router";
import { useSignIn } from "@/api/account";
import { causeOf } from "@/api/problems";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { CenteredCard } from "./CenteredCard";
import { NewPasswordField, UsernameField } from "./forms";

/** Where the link /invitation#token leads. */
export function InvitationScreen() {
  const token = useLocation().hash.slice(1);
  const { mutate: join, data: joined, error, isPending } = useSignIn();
  const [username, setUsername] = useState("");
  const [password, setPassword] = useState("");
  if (joined) return <Navigate to={joined.session ? sessionPath(joined.session) : "/"} replace />;

  function submit(event: FormEvent) {
    event.preventDefault();
    join({ token, username, password });
  }

  return (
    <CenteredCard title="Join as a facilitator">
      {token ? (
        <form onSubmit={submit}>
          <Stack gap={4}>
            <Hint>
              A colleague has invited you to a session. Choose a username and a password, or give
              those of the account that you have.
            </Hint>
            {error && <Notice tone="error">{causeOf(error)}</Notice>}
            <UsernameField label="Username" value={username} onChange={setUsername} />
            <NewPasswordField label="Password" value={password} onChange={setPassword} />
            <Button type="submit" variant="primary" busy={isPending}>
              Join the session
            </Button>
          </Stack>
        </form>
      ) : (
        <Notice tone="error">This link is cut short. Ask for the whole invitation again.</Notice>
      )}
    </CenteredCard>
  );
}
