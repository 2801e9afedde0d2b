import { type ComponentProps, useEffect, useRef, useState } from "react";
import { NumberInput } from "@/ui/inputs";

/** After this many ms without a key, a number is taken as finished. */
const PAUSE = 1_200;

/**
 * Hands over a number only once it is finished, so the 450 on the way to 4500 is never an answer.
 * That is on Enter, on leaving the field or the page, and after a pause.
 */
export function SettledNumberInput({
  value,
  onChange,
  ...rest
}: ComponentProps<typeof NumberInput>) {
  const [typed, setTyped] = useState<number>();
  const handOver = useRef<(() => void) | null>(null);

  function enter(number: number | null) {
    setTyped(number ?? undefined);
    // A blank takes the answer back at once.
    if (number === null) onChange(null);
  }

  useEffect(() => {
    if (typed === undefined) handOver.current = null;
    else {
      handOver.current = () => {
        handOver.current = null;
        setTyped(undefined);
        onChange(typed);
      };
    }
  });
  useEffect(() => {
    if (typed === undefined) return undefined;
    const finish = () => handOver.current?.();
    const stop = new AbortController();
    // Safari leaves the focus in a field when a button is tapped.
    for (const event of ["click", "visibilitychange", "pagehide"]) {
      window.addEventListener(event, finish, { capture: true, signal: stop.signal });
    }
    const timer = setTimeout(finish, PAUSE);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [typed]);
  useEffect(() => () => handOver.current?.(), []);

  return (
    <NumberInput
      {...rest}
      value={typed ?? value}
      onChange={enter}
      onBlur={() => handOver.current?.()}
      onKeyDown={({ key }) => key === "Enter" && handOver.current?.()}
    />
  );
}
