import { type FormEvent, useEffect, useRef, useState } from "react";
import { Navigate, useLocation, useNavigate } from "react-router";
import { useSignIn } from "@/api/account";
import { sessionPath } from "@/shell/paths";
import { Button } from "@/ui/Button";
import { Field, TextInput } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { Loading } from "@/ui/states";
import { CenteredCard } from "./CenteredCard";

/** By password, or by the one-time link /sign-in#token. */
export function SignInScreen() {
  const { hash, state: cameFrom } = useLocation();
  const navigate = useNavigate();
  const { mutate: signIn, data: signedIn, error, isPending, variables } = useSignIn();
  const [username, setUsername] = useState("");
  const [password, setPassword] = useState("");

  const spent = useRef("");
  useEffect(() => {
    if (hash.length < 2 || spent.current === hash) return;
    spent.current = hash;
    signIn({ token: hash.slice(1) });
    // The secret leaves the address bar, which may be on a projector.
    navigate("/sign-in", { replace: true });
  }, [hash, signIn, navigate]);

  if (signedIn) {
    const start = typeof cameFrom === "string" ? cameFrom : "/";
    return <Navigate to={signedIn.session ? sessionPath(signedIn.session) : start} replace />;
  }
  if (hash.length > 1 || (isPending && variables && "token" in variables)) {
    return (
      <CenteredCard title="Sign in">
        <Loading>Checking the link…</Loading>
      </CenteredCard>
    );
  }

  function submit(event: FormEvent) {
    event.preventDefault();
    signIn({ username, password });
  }

  return (
    <CenteredCard title="Sign in">
      <form onSubmit={submit}>
        <Stack gap={4}>
          {error && <Notice tone="error">{error.message}</Notice>}
          <Field label="Username">
            <TextInput
              required
              autoComplete="username"
              autoCapitalize="none"
              value={username}
              onChange={setUsername}
            />
          </Field>
          <Field label="Password">
            <TextInput
              required
              type="password"
              autoComplete="current-password"
              value={password}
              onChange={setPassword}
            />
          </Field>
          <Button type="submit" variant="primary" busy={isPending}>
            Sign in
          </Button>
        </Stack>
      </form>
      <Hint>
        No password yet, or forgotten it? On the server, <b>coreband sign-in-link</b> prints a link
        that signs you in.
      </Hint>
    </CenteredCard>
  );
}
