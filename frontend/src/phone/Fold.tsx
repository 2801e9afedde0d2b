import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Stack } from "@/ui/layout";
import styles from "./phone.module.css";

interface FoldProps {
  title: string;
  open?: boolean;
  children: ReactNode;
}

/** More, on request. On a phone it reads better than a popover, and costs no script. */
export function Fold({ title, open, children }: FoldProps) {
  return (
    <details className={styles.fold} open={open}>
      <summary>
        <ChevronRight /> {title}
      </summary>
      <Stack gap={2}>{children}</Stack>
    </details>
  );
}
