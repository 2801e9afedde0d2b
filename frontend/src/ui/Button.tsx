import clsx from "clsx";
import type { ComponentProps } from "react";
import { Link } from "react-router";
import styles from "./Button.module.css";

interface Look {
  /** `link` sits inside a sentence. A view has one `primary` button at most. */
  variant?: "plain" | "primary" | "quiet" | "danger" | "link";
  small?: boolean;
}

interface ButtonProps extends Look, ComponentProps<"button"> {
  /**
   * Every button that writes says whether its work is under way. While it is, the button ignores
   * presses but keeps the keyboard's focus.
   */
  busy?: boolean;
}

export function Button({ variant, small, busy, className, onClick, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      className={classes({ variant, small }, className)}
      aria-disabled={busy || undefined}
      onClick={(event) => {
        // The second half of a double click may find the next step's button in this one's place.
        if (busy || (busy === false && event.detail > 1)) event.preventDefault();
        else onClick?.(event);
      }}
      {...rest}
    />
  );
}

/** A button that shows only an icon. */
export function IconButton({ label, className, ...rest }: ButtonProps & { label: string }) {
  return (
    <Button
      variant="quiet"
      aria-label={label}
      title={label}
      className={clsx(styles.icon, className)}
      {...rest}
    />
  );
}

/** A way to another screen that looks like a button. */
export function ButtonLink(props: Look & ComponentProps<typeof Link>) {
  const { variant, small, className, ...rest } = props;
  return <Link className={classes({ variant, small }, className)} {...rest} />;
}

function classes({ variant = "plain", small }: Look, className?: string): string {
  return clsx(styles.button, styles[variant], small && styles.small, className);
}
