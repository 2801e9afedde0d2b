import { useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { api, unwrap } from "@/api/client";
import { causeOf } from "@/api/problems";
import { ACCOUNT_KEY } from "@/api/queryClient";
import type { Account } from "@/api/types";
import { useWrite } from "@/api/useWrite";
import { Button } from "@/ui/Button";
import { Field, TextInput } from "@/ui/inputs";
import { Notice } from "@/ui/Notice";
import styles from "./account.module.css";

interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function UsernameField({ label, ...typing }: FieldProps) {
  return (
    <Field label={label} hint="One word. Colleagues add you to their sessions by it.">
      <TextInput required autoComplete="username" autoCapitalize="none" {...typing} />
    </Field>
  );
}

export function NewPasswordField({ label, ...typing }: FieldProps) {
  return (
    <Field label={label} hint="At least 10 characters.">
      <TextInput required type="password" autoComplete="new-password" minLength={10} {...typing} />
    </Field>
  );
}

export function PasswordForm({ account }: { account: Account }) {
  const [current, setCurrent] = useState("");
  const [password, setPassword] = useState("");
  const [repeated, setRepeated] = useState("");

  async function save() {
    if (password !== repeated) throw new Error("The two new passwords differ.");
    const body = { password, current_password: current || null };
    await unwrap(api.PUT("/api/v1/account/password", { body }));
    for (const clear of [setCurrent, setPassword, setRepeated]) clear("");
  }

  return (
    <AccountForm
      verb={account.has_password ? "Change the password" : "Set the password"}
      done="The password is saved, and your other browsers are signed out."
      save={save}
    >
      {account.needs_current_password && (
        <Field label="Current password">
          <TextInput
            required
            type="password"
            autoComplete="current-password"
            value={current}
            onChange={setCurrent}
          />
        </Field>
      )}
      <NewPasswordField label="New password" value={password} onChange={setPassword} />
      <Field label="Repeat the new password">
        <TextInput
          required
          type="password"
          autoComplete="new-password"
          value={repeated}
          onChange={setRepeated}
        />
      </Field>
    </AccountForm>
  );
}

export function UsernameForm({ account }: { account: Account }) {
  const [username, setUsername] = useState(account.username);
  return (
    <AccountForm
      verb="Change the username"
      done={`You now sign in as ${account.username}.`}
      save={() => unwrap(api.PATCH("/api/v1/account", { body: { username } }))}
    >
      <UsernameField label="You sign in as" value={username} onChange={setUsername} />
    </AccountForm>
  );
}

interface AccountFormProps {
  verb: string;
  done: string;
  save: () => Promise<unknown>;
  children: ReactNode;
}

function AccountForm({ verb, done, save, children }: AccountFormProps) {
  const client = useQueryClient();
  const { mutate, reset, error, isPending, isSuccess } = useWrite({
    mutationFn: save,
    onSuccess: () => client.invalidateQueries({ queryKey: ACCOUNT_KEY }),
  });
  return (
    <form
      className={styles.form}
      onChange={reset}
      onSubmit={(event) => {
        event.preventDefault();
        mutate();
      }}
    >
      {children}
      {error && <Notice tone="error">{causeOf(error)}</Notice>}
      {isSuccess && <Notice>{done}</Notice>}
      <Button type="submit" busy={isPending}>
        {verb}
      </Button>
    </form>
  );
}
