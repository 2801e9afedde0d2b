import type { ComponentProps, ReactNode } from "react";
import { Button } from "./Button";
import { Dialog } from "./Dialog";
import { Notice } from "./Notice";

interface FormDialogProps extends Omit<ComponentProps<typeof Dialog>, "actions"> {
  /** The words on the main button. */
  verb: string;
  onSubmit: () => void;
  danger?: boolean;
  busy?: boolean;
  /** Why the last attempt came to nothing. */
  error?: string | null;
  /** A button for the near end of the foot, such as "Remove". */
  aside?: ReactNode;
}

/** A dialog that asks one thing, and does it or is cancelled. */
export function FormDialog(props: FormDialogProps) {
  const { verb, danger, busy, error, aside, children, ...dialog } = props;
  const actions = (
    <>
      {aside && <span style={{ marginInlineEnd: "auto" }}>{aside}</span>}
      <Button onClick={dialog.onClose}>Cancel</Button>
      <Button type="submit" variant={danger ? "danger" : "primary"} busy={busy}>
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} actions={actions}>
      {children}
      {error && (
        <div ref={reveal}>
          <Notice tone="error">{error}</Notice>
        </div>
      )}
    </Dialog>
  );
}

/**
 * Scrolls an error into view. A tall dialog shows its buttons even while its end is out of
 * sight.
 */
function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}
