import clsx from "clsx";
import { type ComponentProps, type ReactNode, useState } from "react";
import { parseNumber } from "./format";
import styles from "./inputs.module.css";

/** A control that hands over its value, not an event. Outside a Field it needs a `label`. */
type Control<Tag extends "input" | "select" | "textarea", Value> = Omit<
  ComponentProps<Tag>,
  "value" | "onChange"
> & { label?: string; value: Value; onChange: (value: Value) => void };

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
  /** Neighbours in the same group share a heading. */
  group?: string;
}

/** Words with controls among them, where a form would be. The controls fit their contents. */
export function Sentence({ className, ...rest }: ComponentProps<"div">) {
  return <div className={clsx(styles.sentence, className)} {...rest} />;
}

interface FieldProps {
  label: string;
  hint?: ReactNode;
  error?: string | null;
  children: ReactNode;
}

/** A control under its name, for where a sentence will not do. */
export function Field({ label, hint, error, children }: FieldProps) {
  return (
    <div className={styles.field}>
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is the child. */}
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <p className={styles.hint}>{hint}</p>}
      {error && (
        <p className={styles.error} role="alert">
          {error}
        </p>
      )}
    </div>
  );
}

export function TextInput({ label, onChange, className, ...rest }: Control<"input", string>) {
  return (
    <input
      className={clsx(styles.control, className)}
      aria-label={label}
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}

export function TextArea({ label, onChange, className, ...rest }: Control<"textarea", string>) {
  return (
    <textarea
      className={clsx(styles.control, styles.area, className)}
      aria-label={label}
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}

/** Its value is null while it is blank, and NaN while it holds something that is no number. */
export function NumberInput(props: Control<"input", number | null>) {
  const { value, onChange, className, ...rest } = props;
  const [typed, setTyped] = useState<string | null>(null);
  // What was typed stays, as "2." or "2,50", for as long as it still means the value.
  const stillMeant = typed !== null && Object.is(parseNumber(typed), value);
  const text = stillMeant ? typed : String(value ?? "");
  return (
    <TextInput
      inputMode="decimal"
      autoComplete="off"
      size={Math.max(text.length, 3)}
      aria-invalid={Number.isNaN(value) || undefined}
      className={clsx(styles.number, className)}
      value={text}
      onChange={(next) => {
        setTyped(next);
        onChange(parseNumber(next));
      }}
      {...rest}
    />
  );
}

export function Select<Value extends string>(
  props: Control<"select", Value> & { options: readonly Option<Value>[] },
) {
  const { label, options, onChange, className, ...rest } = props;
  const listed = (group: string | undefined) =>
    options
      .filter((option) => option.group === group)
      .map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ));
  return (
    <select
      className={clsx(styles.control, styles.select, className)}
      aria-label={label}
      onChange={(event) => onChange(event.target.value as Value)}
      {...rest}
    >
      {[...new Set(options.map((option) => option.group))].map((group) =>
        group ? (
          <optgroup key={group} label={group}>
            {listed(group)}
          </optgroup>
        ) : (
          listed(group)
        ),
      )}
    </select>
  );
}

export function Checkbox(props: Control<"input", boolean>) {
  const { label, value, onChange, children, className, ...rest } = props;
  return (
    <label className={clsx(styles.checkbox, className)}>
      <input
        type="checkbox"
        aria-label={label}
        checked={value}
        onChange={(event) => onChange(event.target.checked)}
        {...rest}
      />
      {children}
    </label>
  );
}
