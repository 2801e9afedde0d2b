import { type RefCallback, useCallback, useEffect, useState, useSyncExternalStore } from "react";

/** `value`, once it has stayed the same for `delay` milliseconds. */
export function useDebounced<Value>(value: Value, delay: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}

/** Has the browser ask before the page is left, while that would lose something. */
export function useLeaveWarning(atRisk: boolean): void {
  useEffect(() => {
    if (!atRisk) return undefined;
    const warn = (event: Event) => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [atRisk]);
}

/**
 * Calls `onResize` in the frame after any of the elements changes size, and returns the way to stop.
 * It waits a frame because a browser reports an error if an observer's own callback resizes them.
 */
export function observeResize(elements: Element[], onResize: () => void): () => void {
  let frame = 0;
  const observer = new ResizeObserver(() => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(onResize);
  });
  for (const element of elements) observer.observe(element);
  return () => {
    cancelAnimationFrame(frame);
    observer.disconnect();
  };
}

export interface Measure {
  width: number;
  fontSize: number;
}

/** An element's width and font size in pixels, for drawing a chart to fit. Null at first. */
export function useMeasure(): [RefCallback<HTMLElement>, Measure | null] {
  const [measure, setMeasure] = useState<Measure | null>(null);
  const attach = useCallback((element: HTMLElement) => {
    const read = () => {
      const width = element.clientWidth;
      const fontSize = Number.parseFloat(getComputedStyle(element).fontSize);
      setMeasure((old) =>
        old?.width === width && old.fontSize === fontSize ? old : { width, fontSize },
      );
    };
    read();
    return observeResize([element], read);
  }, []);
  return [attach, measure];
}

export function useWindowHeight(): number {
  return useSyncExternalStore(onWindowResize, () => window.innerHeight);
}

function onWindowResize(listener: () => void): () => void {
  window.addEventListener("resize", listener);
  return () => window.removeEventListener("resize", listener);
}
