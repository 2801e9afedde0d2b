import { Field, TextInput } from "@/ui/inputs";

interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function UsernameField({ label, ...typing }: FieldProps) {
  return (
    <Field label={label} hint="One word. Colleagues add you to their sessions by it.">
      <TextInput required autoComplete="username" autoCapitalize="none" {...typing} />
    </Field>
  );
}

export function NewPasswordField({ label, ...typing }: FieldProps) {
  return (
    <Field label={label} hint="At least 10 characters.">
      <TextInput required type="password" autoComplete="new-password" minLength={10} {...typing} />
    </Field>
  );
}
