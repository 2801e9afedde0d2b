import { CircleUserRound } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { useAccount, useSignOut } from "@/api/account";
import { IconButton } from "@/ui/Button";
import { Menu, MenuItem } from "@/ui/Menu";
import { reportFailure } from "@/ui/Toasts";
import logo from "./logo.svg";
import styles from "./shell.module.css";

interface HeaderProps {
  title: string;
  tabs?: ReactNode;
  actions?: ReactNode;
}

/** The bar across the top of every facilitator's screen. */
export function Header({ title, tabs, actions }: HeaderProps) {
  return (
    <header className={styles.header}>
      <Link to="/" className={styles.home} title="All sessions">
        <img src={logo} alt="All sessions" />
      </Link>
      <strong className={styles.title} title={title}>
        {title}
      </strong>
      {tabs}
      <div className={styles.actions}>
        {actions}
        <AccountMenu />
      </div>
    </header>
  );
}

function AccountMenu() {
  const username = useAccount().data?.username;
  const signOut = useSignOut();
  return (
    <Menu
      trigger={
        <IconButton label={`Account: ${username}`} className={styles.account}>
          <CircleUserRound />
        </IconButton>
      }
    >
      <MenuItem asChild>
        <Link to="/account">Password and API keys</Link>
      </MenuItem>
      <MenuItem onSelect={() => signOut.mutate(undefined, { onError: reportFailure })}>
        Sign out {username}
      </MenuItem>
    </Menu>
  );
}
