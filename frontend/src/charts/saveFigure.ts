import fontUrl from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url";
import type { ReactElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { download } from "@/ui/download";

export type FigureFormat = "svg" | "png";

/** Browsers refuse a canvas much taller than this. */
const LARGEST_CANVAS = 16_000;

/** Downloads a figure whose root is an <svg>, with its typeface inside it. */
export async function saveFigure(figure: ReactElement, name: string, format: FigureFormat) {
  const picture = draw(figure);
  const style = document.createElementNS(picture.namespaceURI, "style");
  const font = await asDataUrl(await (await fetch(fontUrl)).blob());
  style.textContent = `@font-face{font-family:"Inter Variable";font-weight:100 900;src:url(${font})}`;
  picture.append(style);
  const svg = new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" });
  download(`${name}.${format}`, format === "svg" ? svg : await rasterise(svg));
}

function draw(figure: ReactElement): Element {
  const holder = document.createElement("div");
  const root = createRoot(holder);
  flushSync(() => root.render(figure));
  const picture = holder.firstElementChild?.cloneNode(true);
  root.unmount();
  if (!(picture instanceof Element)) throw new Error("The figure could not be drawn.");
  return picture;
}

async function rasterise(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = await asDataUrl(svg);
  await image.decode();
  const density = Math.min(2, LARGEST_CANVAS / image.height);
  const canvas = document.createElement("canvas");
  canvas.width = image.width * density;
  canvas.height = image.height * density;
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("The figure is too large for a PNG. Download it as SVG.");
  return png;
}

function asDataUrl(contents: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(contents);
  });
}
