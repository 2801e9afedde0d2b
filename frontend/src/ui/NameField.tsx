import type { ComponentProps } from "react";
import { Field, TextInput } from "./inputs";

/** A name that must not be blank. */
export function NameField({ label = "Name", ...rest }: ComponentProps<typeof TextInput>) {
  return (
    <Field label={label}>
      <TextInput required pattern=".*\S.*" maxLength={200} autoComplete="off" {...rest} />
    </Field>
  );
}
