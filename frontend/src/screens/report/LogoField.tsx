import { useState } from "react";
import { Button } from "@/ui/Button";
import { Field } from "@/ui/inputs";
import { Row } from "@/ui/layout";
import styles from "./report.module.css";

const LARGEST_LOGO_MIB = 2;

interface LogoFieldProps {
  /** In base64. */
  logo: string | null;
  onChange: (logo: string | null) => void;
}

export function LogoField({ logo, onChange }: LogoFieldProps) {
  const [error, setError] = useState<string | null>(null);
  const [unshown, setUnshown] = useState<string | null>(null);

  function choose(file: File) {
    if (file.size > LARGEST_LOGO_MIB * 1024 ** 2) {
      return setError(`${file.name} is over ${LARGEST_LOGO_MIB} MiB. Choose a smaller copy.`);
    }
    const reader = new FileReader();
    reader.onload = () => onChange(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => setError(`${file.name} could not be read.`);
    setError(null);
    reader.readAsDataURL(file);
  }

  if (logo !== null) {
    return (
      <Row gap={4}>
        {logo === unshown ? (
          "This file cannot be shown as a picture."
        ) : (
          // A browser tells a picture's format from its contents.
          <img
            className={styles.logo}
            alt="Logo"
            src={`data:image/png;base64,${logo}`}
            onError={() => setUnshown(logo)}
          />
        )}
        <Button small onClick={() => onChange(null)}>
          Remove the logo
        </Button>
      </Row>
    );
  }
  return (
    <Field
      label="Logo"
      hint={`PNG, JPEG, GIF or WebP, up to ${LARGEST_LOGO_MIB} MiB.`}
      error={error}
    >
      <input
        type="file"
        accept="image/png,image/jpeg,image/gif,image/webp"
        onChange={({ target }) => target.files?.[0] && choose(target.files[0])}
      />
    </Field>
  );
}
