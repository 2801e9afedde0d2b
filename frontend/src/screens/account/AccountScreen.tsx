import { useAccount } from "@/api/account";
import { api, unwrap } from "@/api/client";
import { type TokenStore, Tokens } from "@/features/sessions/Tokens";
import { Header } from "@/shell/Header";
import { ButtonLink } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { Hint, Page } from "@/ui/layout";
import styles from "./account.module.css";
import { PasswordForm, UsernameForm } from "./forms";

const KEYS: TokenStore = {
  key: ["keys"],
  list: () => unwrap(api.GET("/api/v1/account/keys")),
  create: (body) => unwrap(api.POST("/api/v1/account/keys", { body })),
  revoke: (key) => unwrap(api.DELETE("/api/v1/account/keys/{key}", { params: { path: { key } } })),
};

export function AccountScreen() {
  const account = useAccount().data;
  if (!account) return null;
  return (
    <>
      <Header title="Your account" actions={<ButtonLink to="/">Back to the sessions</ButtonLink>} />
      <Page title="Your account" narrow>
        <div className={styles.pair}>
          <Card title="Password">
            <PasswordForm account={account} />
          </Card>
          <Card title="Username">
            <UsernameForm account={account} />
          </Card>
        </div>
        <Card title="API keys">
          <Hint>
            A key lets a program do all that you can, so keep it as secret as a password. You need
            none to run a workshop. The <a href="/docs">API reference</a> shows how to use one.
          </Hint>
          <Tokens store={KEYS} noun="key" prompt="What is it for?" />
        </Card>
      </Page>
    </>
  );
}
