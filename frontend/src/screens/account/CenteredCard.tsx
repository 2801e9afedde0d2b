import type { ReactNode } from "react";
import logo from "@/shell/logo.svg";
import { Card } from "@/ui/Card";
import { Page } from "@/ui/layout";
import styles from "./CenteredCard.module.css";

/** A small card in the middle of an empty page, for someone who is not inside yet. */
export function CenteredCard({ title, children }: { title: string; children: ReactNode }) {
  return (
    <Page title={title}>
      <div className={styles.centered}>
        <p className={styles.brand}>
          <img src={logo} alt="" /> Coreband
        </p>
        <Card title={title} className={styles.card}>
          {children}
        </Card>
      </div>
    </Page>
  );
}
