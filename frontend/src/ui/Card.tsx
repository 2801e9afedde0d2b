import clsx from "clsx";
import { type ReactNode, useId } from "react";
import styles from "./Card.module.css";

interface CardProps {
  title?: ReactNode;
  /** Quiet words after the title. */
  note?: ReactNode;
  /** Controls at the far end of the title's line. */
  actions?: ReactNode;
  /** Names a card that has no title. */
  label?: string;
  className?: string;
  children: ReactNode;
}

export function Card({ title, note, actions, label, className, children }: CardProps) {
  const titleId = useId();
  return (
    <section
      className={clsx(styles.card, className)}
      aria-label={label}
      aria-labelledby={title ? titleId : undefined}
    >
      {title && (
        <div className={styles.header}>
          <div className={styles.heading}>
            <h2 id={titleId}>{title}</h2> {note && <span className={styles.note}>{note}</span>}
          </div>
          {actions && <div className={styles.actions}>{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}
