import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import styles from "./Disclosure.module.css";
import { Stack } from "./layout";

interface DisclosureProps {
  title: string;
  open?: boolean;
  children: ReactNode;
}

/**
 * A section that opens on a click. On a phone it reads better than a popover, and needs no
 * script.
 */
export function Disclosure({ title, open, children }: DisclosureProps) {
  return (
    <details className={styles.disclosure} open={open}>
      <summary>
        <ChevronRight /> {title}
      </summary>
      <Stack gap={2}>{children}</Stack>
    </details>
  );
}
