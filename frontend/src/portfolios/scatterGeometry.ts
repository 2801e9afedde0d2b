import { scaleLinear } from "d3-scale";

export interface Spot {
  left: number;
  top: number;
}

/** A scale with a margin around the values, so that no dot sits on an edge. */
export function axisFor(values: number[], range: [number, number]) {
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  // Values that differ only by rounding noise are one value.
  const flat = high - low <= 1e-9 * Math.abs(high);
  const margin = flat ? Math.abs(high) * 0.05 || 1 : (high - low) * 0.07;
  return scaleLinear([low - margin, high + margin], range);
}

/** The spot nearest to the pointer, if one is within reach. */
export function nearest<Item extends Spot>(spots: Item[], to: Spot, reach: number) {
  let [best, least]: [Item | undefined, number] = [undefined, reach];
  for (const spot of spots) {
    const distance = Math.hypot(spot.left - to.left, spot.top - to.top);
    if (distance < least) [best, least] = [spot, distance];
  }
  return best;
}
