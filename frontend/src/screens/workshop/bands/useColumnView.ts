import { useMemo, useState } from "react";
import { layOut } from "@/charts/columnLayout";
import { type Band, type BandProject, standingsById } from "@/model/bands";
import { isLargeProgramme } from "@/model/contested";
import { useSearchSetting } from "@/ui/useSearchSetting";

/** Few enough that each has a label and its triangles. */
export const CLOSE_UP = 40;

export type ColumnView = ReturnType<typeof useColumnView>;

/**
 * Which projects the bands show, and how wide. A large programme starts with its settled projects
 * folded and its bars as wide as their costs, and a small one as in the paper's Fig. 2.
 */
export function useColumnView(ordered: BandProject[], leading: Band | undefined) {
  const [asked, setShowing] = useSearchSetting("show");
  const [askedWidth, setWidth] = useSearchSetting("width");
  const [slid, setStart] = useState<number | null>(null);
  const result = leading?.result;
  const large = isLargeProgramme(ordered.length);

  const open = useMemo(() => {
    const standings = standingsById(result ?? { projects: [] });
    return ordered.filter(({ id }) => standings.get(id)?.status === "borderline");
  }, [ordered, result]);

  const offered = [
    { value: "folded", label: "settled ones folded", possible: true },
    { value: "all", label: "all projects", possible: true },
    { value: "open", label: "those to discuss", possible: open.length > 0 },
    { value: "close", label: `${CLOSE_UP} at a time`, possible: large },
  ].filter(({ possible }) => possible);
  const showing = offered.find(({ value }) => value === asked)?.value ?? (large ? "folded" : "all");
  const costed = showing !== "close" && ordered.some(({ cost }) => cost);
  const byCost = costed && (askedWidth ? askedWidth === "cost" : large);

  const filtered = showing === "open" ? open : ordered;
  const lastStart = Math.max(ordered.length - CLOSE_UP, 0);
  const middle = ordered.findIndex((project) => project === open[Math.floor(open.length / 2)]);
  const start = Math.min(Math.max(slid ?? middle - CLOSE_UP / 2, 0), lastStart);
  const { columns, layout } = useMemo(() => {
    const shown = showing === "close" ? filtered.slice(start, start + CLOSE_UP) : filtered;
    const options = { folded: showing === "folded", byCost };
    return { columns: shown, layout: layOut(shown, result, options) };
  }, [filtered, showing, start, result, byCost]);
  return {
    columns,
    layout,
    filtered,
    large,
    offered,
    showing,
    setShowing,
    costed,
    setWidth,
    start,
    lastStart,
    setStart,
  };
}
