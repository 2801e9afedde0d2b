import { useMemo } from "react";
import { encode } from "uqr";

/** The white margin that scanners need, in squares. */
const QUIET_ZONE = 3;

export function QrCode({ url, className }: { url: string; className?: string }) {
  const { size, path } = useMemo(() => {
    const { size, data } = encode(url, { ecc: "M", border: QUIET_ZONE });
    const squares = data.flatMap((row, top) =>
      row.map((dark, left) => (dark ? `M${left} ${top}h1v1h-1z` : "")),
    );
    return { size, path: squares.join("") };
  }, [url]);
  return (
    <svg
      className={className}
      role="img"
      aria-label="QR code to join"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
    >
      <rect width={size} height={size} fill="white" />
      <path d={path} fill="black" />
    </svg>
  );
}
