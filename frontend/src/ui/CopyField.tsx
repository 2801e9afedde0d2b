import { Check, Copy } from "lucide-react";
import { useRef, useState } from "react";
import { Button } from "./Button";
import { TextInput } from "./inputs";
import { Row } from "./layout";

/** A link or a key to take elsewhere. */
export function CopyField({ label, value }: { label: string; value: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string | null>(null);

  function copy() {
    input.current?.select();
    // The clipboard API does not exist over plain http.
    if (document.execCommand("copy")) setCopied(value);
  }

  return (
    <Row>
      <TextInput
        readOnly
        ref={input}
        label={label}
        value={value}
        style={{ flex: 1 }}
        onChange={() => undefined}
        onFocus={(event) => event.target.select()}
      />
      <Button onClick={copy} aria-live="polite">
        {copied === value ? <Check /> : <Copy />} {copied === value ? "Copied" : "Copy"}
      </Button>
    </Row>
  );
}
