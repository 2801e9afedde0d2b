import { type RefCallback, useCallback, useState } from "react";
import { observeResize } from "@/ui/hooks";

/** In em. */
const [LEAST, MOST] = [2.5, 20];

/** The bar height at which the bands inside an element just fill it. */
export function useFittedBars(bandCount: number): [RefCallback<HTMLElement>, number] {
  const [barHeight, setBarHeight] = useState(LEAST);
  const attach = useCallback(
    (box: HTMLElement) => {
      const chart = box.firstElementChild ?? box;
      const fit = () => {
        const em = Number.parseFloat(getComputedStyle(box).fontSize);
        const spare = (box.clientHeight - chart.clientHeight) / em / bandCount;
        const drawn = chart.querySelector("svg") !== null;
        // Within a fifth of an em is close enough, and aiming at the middle of that avoids a loop.
        if (!drawn || (spare >= 0 && spare < 0.2)) return;
        setBarHeight(Math.min(Math.max(barHeight + spare - 0.1, LEAST), MOST));
      };
      return observeResize([box, chart], fit);
    },
    [bandCount, barHeight],
  );
  return [attach, barHeight];
}
