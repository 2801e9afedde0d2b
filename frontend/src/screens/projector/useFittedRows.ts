import { type RefCallback, useCallback, useState } from "react";
import { observeResize, useWindowHeight } from "@/ui/hooks";

/** How many rows, up to `most`, fit in an element. It starts anew when `contents` changes. */
export function useFittedRows(most: number, contents: string): [RefCallback<HTMLElement>, number] {
  const key = `${useWindowHeight()} ${contents}`;
  const [fitted, setFitted] = useState({ key, rows: most });
  const rows = fitted.key === key ? fitted.rows : most;
  const attach = useCallback(
    (box: HTMLElement) => {
      const list = box.firstElementChild ?? box;
      const shorten = () => {
        if (rows > 1 && list.clientHeight > box.clientHeight) setFitted({ key, rows: rows - 1 });
      };
      shorten();
      return observeResize([box, list], shorten);
    },
    [key, rows],
  );
  return [attach, rows];
}
