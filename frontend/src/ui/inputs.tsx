import clsx from "clsx";
import { type ComponentProps, type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { createPortal } from "react-dom";
import { formatInFull, type Unit } from "./format";
import styles from "./inputs.module.css";
import { interpret, numberReader, parseNumber, unambiguous } from "./parsing";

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

type NumberInputProps = Control<"input", number | null> & {
  unit?: Unit;
  /** Hears how a doubtful number was read, to show that in place of the note beside the field. */
  onNote?: (note: string | undefined) => void;
};

/** Its value is null while it is blank, and NaN while it holds something that is no number. */
export function NumberInput(props: NumberInputProps) {
  const { value, unit, onChange, onNote, onFocus, onBlur, className, ...rest } = props;
  const [typed, setTyped] = useState<{ text: string; value: number | null } | null>(null);
  // The typed text, such as "2." or "900k", stays in the field for as long as it parses to `value`.
  const stillMeant = typed !== null && Object.is(typed.value, value);
  const atRest = value === null ? "" : unambiguous(formatInFull(value), unit);
  const text = stillMeant ? typed.text : atRest;

  const [focused, setFocused] = useState<HTMLInputElement | null>(null);
  const note = stillMeant ? interpret(text, unit, numberReader(unit)).note : undefined;

  function enter(next: string) {
    const number = parseNumber(next, unit);
    setTyped({ text: next, value: number });
    onNote?.(interpret(next, unit, numberReader(unit)).note);
    onChange(number);
  }

  const rereadIn = useEffectEvent((newUnit: Unit) => {
    if (stillMeant && !Object.is(parseNumber(text, newUnit), value)) enter(text);
  });
  useEffect(() => rereadIn(unit), [unit]);

  /**
   * Takes out the thousands separators before editing. Otherwise deleting a digit of "331,000"
   * would leave "331,00", which is read with a decimal comma.
   */
  function dropSeparators(input: HTMLInputElement) {
    if (stillMeant || !text.includes(",")) return;
    input.value = text.replaceAll(",", "");
    // Setting the text loses the selection, so what is typed next would be added at its end.
    input.select();
    setTyped({ text: input.value, value });
  }

  return (
    <>
      <TextInput
        inputMode="decimal"
        autoComplete="off"
        size={Math.max(text.length, 3)}
        aria-invalid={Number.isNaN(value) || undefined}
        className={clsx(styles.number, className)}
        value={text}
        onChange={enter}
        onFocus={(event) => {
          dropSeparators(event.target);
          setFocused(event.target);
          onFocus?.(event);
        }}
        onBlur={(event) => {
          if (note || (text === String(value) && Number.isFinite(value))) setTyped(null);
          setFocused(null);
          onBlur?.(event);
        }}
        {...rest}
      />
      {note && focused && !onNote && <ReadingNote input={focused}>{note}</ReadingNote>}
    </>
  );
}

/** Floats under its field, so that it moves nothing and is no part of the field's label. */
function ReadingNote({ input, children }: { input: HTMLElement; children: string }) {
  const { left, bottom } = input.getBoundingClientRect();
  const style = { top: bottom + window.scrollY, left: `min(${left}px, 100vw - 17rem)` };
  return createPortal(
    <p role="status" className={styles.readingNote} style={style}>
      {children}
    </p>,
    document.body,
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

/** A name that must not be blank. */
export function NameField({ label = "Name", ...rest }: ComponentProps<typeof TextInput>) {
  return (
    <Field label={label}>
      <TextInput required pattern=".*\S.*" maxLength={200} autoComplete="off" {...rest} />
    </Field>
  );
}
