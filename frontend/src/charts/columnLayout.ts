import { type BandProject, type BandResult, standingsById } from "@/model/bands";
import { sum } from "@/ui/collections";
import type { Status } from "@/ui/status";

/** The statuses from left to right. */
export const RISING: readonly Status[] = ["exterior", "borderline", "core"];

/** Of the width, what each folded end takes while something is left to discuss. */
const FOLDED_SHARE = 0.23;
/** Fewer bars than this have room enough as they are. */
const FOLDED_FROM = 5;
/**
 * The least width of a bar, as a share of the mean, so that a cheap project can be pointed at.
 */
const LEAST_WIDTH = 0.2;

export interface LayoutOptions {
  /** The settled projects share a narrow block at each end. */
  folded?: boolean;
  byCost?: boolean;
}

/** The neighbouring columns that have one status in the leading band. */
interface Zone {
  status: Status;
  /** Of the chart's width. */
  share: number;
  /** Of its columns, in any unit. */
  widths: number[];
  folded: boolean;
}

export interface Layout extends LayoutOptions {
  zones: Zone[];
}

/** How the columns share the width. They must be in the order of `leading`: see alignProjects. */
export function layOut(
  columns: readonly BandProject[],
  leading?: Pick<BandResult, "projects"> | null,
  { folded, byCost }: LayoutOptions = {},
): Layout {
  const standings = standingsById(leading ?? { projects: [] });
  const sizeOf = ({ cost = 0 }: BandProject) => (byCost ? Math.abs(cost) : 1);
  const widthsOf = (held: readonly BandProject[], among: readonly BandProject[]) => {
    const least = LEAST_WIDTH * (sum(among.map(sizeOf)) / among.length) || 1;
    return held.map((column) => Math.max(sizeOf(column), least));
  };
  const members = RISING.map((status) =>
    columns.filter(({ id }) => (standings.get(id)?.status ?? "exterior") === status),
  );
  const total = sum(widthsOf(columns, columns));
  const endShare = members[1]?.length ? FOLDED_SHARE : 1 / 3;
  const zones = RISING.map((status, place): Zone => {
    const held = members[place] ?? [];
    const widths = widthsOf(held, folded ? held : columns);
    if (!folded) return { status, widths, share: total && sum(widths) / total, folded: false };
    if (status === "borderline") return { status, widths, share: 1 - 2 * endShare, folded: false };
    return { status, widths, share: endShare, folded: held.length >= FOLDED_FROM };
  });
  return { zones, folded, byCost };
}
