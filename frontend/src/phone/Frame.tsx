import type { ReactNode } from "react";
import logo from "@/shell/logo.svg";
import styles from "./phone.module.css";

interface FrameProps {
  title: string;
  /** The far end of the title's line. */
  corner?: ReactNode;
  children: ReactNode;
}

export function Frame({ title, corner, children }: FrameProps) {
  return (
    <div className={styles.phone}>
      <title>{title}</title>
      <header className={styles.header}>
        <img src={logo} alt="" />
        <h1>{title}</h1>
        {corner}
      </header>
      <main className={styles.body}>{children}</main>
    </div>
  );
}
