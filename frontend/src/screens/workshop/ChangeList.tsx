import { useState } from "react";
import { Button } from "@/ui/Button";
import { formatCount } from "@/ui/format";
import { Hint } from "@/ui/layout";

const SHOWN_AT_FIRST = 3;

interface ChangeListProps {
  texts: string[];
  /** How many changes there are, where the server words only the first of them. */
  count?: number;
}

/** A few changes in plain words, a line each, and the rest on request. */
export function ChangeList({ texts, count = texts.length }: ChangeListProps) {
  const [whole, setWhole] = useState(false);
  const shown = whole ? texts : texts.slice(0, SHOWN_AT_FIRST);
  const rest = `and ${formatCount(count - shown.length, "more change")}`;
  return (
    <div>
      <ul>
        {[...new Set(shown)].map((text) => (
          <li key={text}>{text}</li>
        ))}
      </ul>
      {shown.length < count && (
        <Hint>
          {shown.length < texts.length ? (
            <Button variant="link" onClick={() => setWhole(true)}>
              {rest}
            </Button>
          ) : (
            rest
          )}
        </Hint>
      )}
    </div>
  );
}
