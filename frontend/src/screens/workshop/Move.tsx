import { ArrowRight } from "lucide-react";
import { VisuallyHidden } from "@/ui/layout";
import { StatusBadge } from "@/ui/StatusBadge";
import type { MoveGroup } from "./compare/moves";
import styles from "./workshop.module.css";

/** From one status to another. */
export function Move({ from, to }: Pick<MoveGroup, "from" | "to">) {
  return (
    <span className={styles.move}>
      {from ? <StatusBadge {...from} /> : "New"}
      <ArrowRight />
      <VisuallyHidden> to </VisuallyHidden>
      {to ? <StatusBadge {...to} /> : "Removed"}
    </span>
  );
}
