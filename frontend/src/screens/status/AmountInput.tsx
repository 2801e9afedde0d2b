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

/**
 * A field that reports only valid numbers. If it is left blank it returns to the last one, and
 * text that is no number keeps its form from being sent.
 */
export function AmountInput({ value, onChange, ...rest }: AmountInputProps) {
  const [unread, setUnread] = useState<{ value: number | null } | null>(null);
  const invalid = Number.isNaN(unread?.value);
  return (
    <NumberInput
      {...rest}
      ref={(input) => input?.setCustomValidity(invalid ? "Enter a number." : "")}
      className={styles.amount}
      value={unread ? unread.value : value}
      onChange={(amount) => {
        const read = amount !== null && Number.isFinite(amount);
        setUnread(read ? null : { value: amount });
        if (read) onChange(amount);
      }}
      onBlur={() => invalid || setUnread(null)}
    />
  );
}
