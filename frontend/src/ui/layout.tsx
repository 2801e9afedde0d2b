import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import styles from "./layout.module.css";

interface SpacedProps extends ComponentProps<"div"> {
  /** A step of the --space tokens. */
  gap?: 1 | 2 | 3 | 4 | 5 | 6;
}

interface PageProps {
  /** Names the screen in the browser's tab and for screen readers. */
  title: string;
  /** Cards for a side column, which drops below the rest on a narrow screen. */
  aside?: ReactNode;
  /** A reading width in place of the whole screen. */
  narrow?: boolean;
  children: ReactNode;
}

/** The body of a screen. */
export function Page({ title, aside, narrow, children }: PageProps) {
  return (
    <main className={clsx(styles.page, aside && styles.split, narrow && styles.narrow)}>
      <title>{`${title} · Coreband`}</title>
      <h1 className={styles.unseen}>{title}</h1>
      <Stack gap={4}>{children}</Stack>
      {aside && <Stack gap={4}>{aside}</Stack>}
    </main>
  );
}

export function Stack({ gap = 3, className, style, ...rest }: SpacedProps) {
  const spaced = { gap: `var(--space-${gap})`, ...style };
  return <div className={clsx(styles.stack, className)} style={spaced} {...rest} />;
}

/** `spread` pushes the first and last child to the two ends. */
export function Row(props: SpacedProps & { spread?: boolean }) {
  const { gap = 2, spread, className, style, ...rest } = props;
  const classes = clsx(styles.row, spread && styles.spread, className);
  return <div className={classes} style={{ gap: `var(--space-${gap})`, ...style }} {...rest} />;
}

/** A quiet line of detail or advice. */
export function Hint({ className, ...rest }: ComponentProps<"p">) {
  return <p className={clsx(styles.hint, className)} {...rest} />;
}

/** Words for screen readers alone. */
export function VisuallyHidden(props: ComponentProps<"span">) {
  return <span className={styles.unseen} {...props} />;
}
