import { useMemo, useState } from "react";
import { type Band, type BandProject, standingsById } from "@/model/bands";
import { useSearchSetting } from "@/ui/useSearchSetting";

/** Few enough that each has a label and its triangles. */
export const CLOSE_UP = 40;

export type ColumnView = ReturnType<typeof useColumnView>;

/** Which projects the bands show: all, those to discuss, or a close-up that slides along. */
export function useColumnView(ordered: BandProject[], leading: Band | undefined) {
  const [asked, setShowing] = useSearchSetting("show");
  const [slid, setStart] = useState<number | null>(null);
  const result = leading?.result;

  const open = useMemo(() => {
    const standings = standingsById(result ?? { projects: [] });
    return ordered.filter(({ id }) => standings.get(id)?.status === "borderline");
  }, [ordered, result]);

  const offered = [
    { value: "all", label: "all projects", possible: true },
    { value: "open", label: "those to discuss", possible: open.length > 0 },
    { value: "close", label: `${CLOSE_UP} at a time`, possible: ordered.length > 1.5 * CLOSE_UP },
  ].filter(({ possible }) => possible);
  const showing = offered.find(({ value }) => value === asked)?.value ?? "all";

  const filtered = showing === "open" ? open : ordered;
  const lastStart = Math.max(ordered.length - CLOSE_UP, 0);
  const middle = ordered.findIndex((project) => project === open[Math.floor(open.length / 2)]);
  const start = Math.min(Math.max(slid ?? middle - CLOSE_UP / 2, 0), lastStart);
  const columns = useMemo(
    () => (showing === "close" ? filtered.slice(start, start + CLOSE_UP) : filtered),
    [filtered, showing, start],
  );
  return { columns, filtered, offered, showing, setShowing, start, lastStart, setStart };
}
