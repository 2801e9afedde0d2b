import { useState } from "react";
import type { Unit } from "@/ui/format";
import { NumberInput } from "@/ui/inputs";
import styles from "./status.module.css";

interface AmountInputProps {
  label: string;
  unit: Unit;
  value: number;
  onChange: (amount: number) => void;
}

/** Hands over only numbers. Left blank, it returns to the last one, and a slip blocks its form. */
export function AmountInput({ value, onChange, ...rest }: AmountInputProps) {
  const [unread, setUnread] = useState<{ value: number | null } | null>(null);
  const slip = Number.isNaN(unread?.value);
  return (
    <NumberInput
      {...rest}
      ref={(input) => input?.setCustomValidity(slip ? "Enter a number." : "")}
      className={styles.amount}
      value={unread ? unread.value : value}
      onChange={(amount) => {
        const read = amount !== null && Number.isFinite(amount);
        setUnread(read ? null : { value: amount });
        if (read) onChange(amount);
      }}
      onBlur={() => slip || setUnread(null)}
    />
  );
}
