import { useQuery } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { Navigate, useLocation } from "react-router";
import { useSignIn } from "@/api/account";
import { api, unwrap } from "@/api/client";
import { causeOf, hasStatus } from "@/api/problems";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Loading } from "@/ui/states";
import { CenteredCard } from "./CenteredCard";
import { NewPasswordField, UsernameField } from "./forms";

/** Where the link /invitation#token leads. */
export function InvitationScreen() {
  const token = useLocation().hash.slice(1);
  const { mutate: join, data: joined, error, isPending } = useSignIn();
  const [username, setUsername] = useState("");
  const [password, setPassword] = useState("");
  const { data: flaw, isLoading } = useInvitationFlaw(token, !isPending && !joined);
  if (joined) return <Navigate to={joined.session ? sessionPath(joined.session) : "/"} replace />;

  function submit(event: FormEvent) {
    event.preventDefault();
    join({ token, username, password });
  }

  return (
    <CenteredCard title="Join as a facilitator">
      {isLoading && <Loading />}
      {flaw && <Notice tone="error">{flaw}</Notice>}
      {!isLoading && !flaw && (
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
      )}
    </CenteredCard>
  );
}

/** Why the invitation is of no use. If that cannot be found out, the form is shown. */
function useInvitationFlaw(token: string, enabled: boolean) {
  return useQuery({
    queryKey: ["invitation", token],
    enabled,
    staleTime: Number.POSITIVE_INFINITY,
    queryFn: async () => {
      if (!token) return "This link is cut short. Ask for the whole invitation again.";
      // Left uncaught, a 401 would sign out whoever is signed in.
      return unwrap(api.POST("/api/v1/sign-in/invitation/check", { body: { token } })).then(
        () => null,
        (error: unknown) => (hasStatus(error, 401) ? error.message : null),
      );
    },
  });
}
