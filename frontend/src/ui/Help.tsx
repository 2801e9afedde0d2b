import * as Radix from "@radix-ui/react-popover";
import { CircleHelp } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "./Button";
import styles from "./overlays.module.css";

/** A question mark that opens a few sentences about `topic`. */
export function Help({ topic, children }: { topic: string; children: ReactNode }) {
  return (
    <Radix.Root>
      <Radix.Trigger asChild>
        <IconButton label={`Help: ${topic}`} className={styles.helpMark}>
          <CircleHelp />
        </IconButton>
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className={styles.help}
          aria-label={topic}
          sideOffset={4}
          collisionPadding={12}
        >
          <strong>{topic}</strong>
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
