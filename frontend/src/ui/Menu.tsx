import * as Radix from "@radix-ui/react-dropdown-menu";
import clsx from "clsx";
import { Ellipsis } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { IconButton } from "./Button";
import styles from "./overlays.module.css";

/** It opens from its `trigger`, or else from three dots named by `label`. */
type MenuProps = Pick<Radix.DropdownMenuContentProps, "onCloseAutoFocus"> & {
  children: ReactNode;
} & ({ label: string } | { trigger: ReactElement });

export function Menu(props: MenuProps) {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>
        {"trigger" in props ? (
          props.trigger
        ) : (
          <IconButton label={props.label}>
            <Ellipsis />
          </IconButton>
        )}
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className={styles.menu}
          align="end"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={props.onCloseAutoFocus}
        >
          {props.children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function MenuItem({ danger, ...rest }: Radix.DropdownMenuItemProps & { danger?: boolean }) {
  return <Radix.Item className={clsx(styles.item, danger && styles.danger)} {...rest} />;
}

export function MenuSeparator() {
  return <Radix.Separator className={styles.separator} />;
}
