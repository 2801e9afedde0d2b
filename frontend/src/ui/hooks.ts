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
    // Redrawing inside the observer's own turn would resize the element again, which is an error.
    const observer = new ResizeObserver(() => requestAnimationFrame(read));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [attach, measure];
}

export function useWindowHeight(): number {
  return useSyncExternalStore(onResize, () => window.innerHeight);
}

function onResize(listener: () => void): () => void {
  window.addEventListener("resize", listener);
  return () => window.removeEventListener("resize", listener);
}
