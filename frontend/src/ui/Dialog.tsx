import * as Radix from "@radix-ui/react-dialog";
import clsx from "clsx";
import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { IconButton } from "./Button";
import styles from "./overlays.module.css";

const FOCUSABLE = "button:enabled, a[href], input:enabled, select:enabled, [tabindex]";

interface DialogProps {
  title: ReactNode;
  description?: ReactNode;
  /** Buttons for the foot, the main one last. */
  actions?: ReactNode;
  wide?: boolean;
  onClose: () => void;
  /** Makes the dialog a form, which Enter or a `type="submit"` action sends. */
  onSubmit?: () => void;
  children?: ReactNode;
}

/** Open for as long as it is rendered, so its contents start afresh each time. */
export function Dialog(props: DialogProps) {
  const { title, description, actions, wide, onClose, onSubmit, children } = props;
  const [opener] = useState(() => withAncestors(openerOf(document.activeElement)));
  const body = (
    <>
      {children}
      {actions && <div className={styles.actions}>{actions}</div>}
    </>
  );
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className={styles.scrim}>
          <Radix.Content
            className={clsx(styles.dialog, wide && styles.wide)}
            {...(description ? {} : { "aria-describedby": undefined })}
            // A stray click must not throw away what has been typed.
            onInteractOutside={(event) => onSubmit && event.preventDefault()}
            onCloseAutoFocus={() => restoreFocus(opener)}
          >
            <div className={styles.heading}>
              <Radix.Title>{title}</Radix.Title>
              {description && <Radix.Description>{description}</Radix.Description>}
            </div>
            {onSubmit ? (
              <form
                className={styles.form}
                onSubmit={(event) => {
                  event.preventDefault();
                  event.stopPropagation();
                  onSubmit();
                }}
              >
                {body}
              </form>
            ) : (
              body
            )}
            <Radix.Close asChild>
              <IconButton label="Close" className={styles.close}>
                <X />
              </IconButton>
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** A menu closes as its item opens a dialog, so the menu's button stands in for the item. */
function openerOf(focused: Element | null): Element | null {
  const button = focused?.closest("[role=menu]")?.getAttribute("aria-labelledby");
  return (button && document.getElementById(button)) || focused;
}

function withAncestors(element: Element | null): Element[] {
  return element ? [element, ...withAncestors(element.parentElement)] : [];
}

/**
 * Returns the focus to the element that opened the dialog, unless the dialog's action has moved
 * it elsewhere. If that element is gone, the focus goes into its nearest ancestor that is left.
 */
function restoreFocus(opener: Element[]): void {
  if (document.activeElement !== document.body) return;
  const present = opener.filter((each) => each.isConnected);
  const target = present
    .map((each) => (each.matches(FOCUSABLE) ? each : each.querySelector(FOCUSABLE)))
    .find((each) => each instanceof HTMLElement);
  if (opener[0] !== document.body) target?.focus();
}
