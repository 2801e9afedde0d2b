import {
  type ClipboardEvent,
  type CSSProperties,
  type KeyboardEvent,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import styles from "./Grid.module.css";
import type { GridControl, Typing } from "./useGrid";

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export function CellEditor({ grid, typing }: { grid: GridControl; typing: Typing }) {
  const area = useRef<HTMLTextAreaElement>(null);
  // Empty until there is a box to place the preview by.
  const [text, setText] = useState("");
  const row = grid.typingAt && grid.rows[grid.typingAt.row];
  const preview = (row && typing.column.preview?.(row, text)) || [];
  useLayoutEffect(() => {
    const end = area.current?.value.length ?? 0;
    area.current?.focus();
    area.current?.setSelectionRange(end, end);
    setText(area.current?.value ?? "");
  }, []);

  function press(event: KeyboardEvent<HTMLTextAreaElement>) {
    const { key, currentTarget: box } = event;
    const way = event.shiftKey ? -1 : 1;
    const own: typeof STEPS = { Enter: [way, 0], Tab: [0, way], Escape: [0, 0] };
    const step = own[key] ?? (typing.amending ? undefined : STEPS[key]);
    if (!step || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (key === "Enter" && event.altKey && typing.column.kind === "description") {
      box.setRangeText("\n", box.selectionStart, box.selectionEnd, "end");
      grid.noteTyped(box.value);
      return;
    }
    grid.stopTyping(key !== "Escape");
    if (key === "Enter" && event.altKey && row) {
      grid.step(0, 0);
      grid.addOption();
    } else grid.step(...step);
  }

  function paste(event: ClipboardEvent) {
    const text = event.clipboardData.getData("text/plain");
    const lines = typing.column.kind !== "description" && text.trim().includes("\n");
    if (!lines && !text.includes("\t")) return;
    event.preventDefault();
    grid.stopTyping(false);
    grid.step(0, 0);
    grid.paste(text);
  }

  return (
    <>
      <textarea
        ref={area}
        rows={1}
        className={styles.editor}
        aria-label={typing.column.title}
        defaultValue={typing.text}
        placeholder={row?.of && typing.column.kind === "name" ? typing.column.text(row) : undefined}
        spellCheck={typing.column.kind === "description"}
        onChange={({ target: { value } }) => {
          grid.noteTyped(value);
          setText(value);
        }}
        onKeyDown={press}
        onPaste={paste}
        onBlur={() => grid.stopTyping(true)}
      />
      {preview.length > 0 && (
        <dl className={styles.preview} style={beside(area.current)}>
          {preview.map(([label, value], place) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: periods beyond the last share a label.
            <div key={place}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}

/** Below the box, or above one in the lower part of the window. */
function beside(box: HTMLElement | null): CSSProperties {
  const { top = 0, bottom = 0, left, width } = box?.getBoundingClientRect() ?? {};
  const low = bottom > (window.innerHeight * 2) / 3;
  return {
    left,
    minWidth: width,
    ...(low ? { bottom: window.innerHeight - top } : { top: bottom }),
  };
}
