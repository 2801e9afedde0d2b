import { createParser } from "eventsource-parser";

/** The server pings more often than this, so a longer silence means a dead connection. */
const LONGEST_SILENCE = 45_000;
const LONGEST_PAUSE = 5_000;

export interface StreamListener {
  onOpen: () => void;
  onData: (data: string) => void;
  /** With the status of a refusal, or 0 when the connection failed or ended. */
  onDrop: (status: number) => void;
}

/**
 * Follows server-sent events until `signal` aborts, reconnecting after every failure.
 * It uses fetch: an EventSource cannot send a token, and gives up for good on a 502.
 */
export async function followStream(
  url: string,
  headers: HeadersInit,
  signal: AbortSignal,
  listener: StreamListener,
): Promise<void> {
  let pause = 0;
  const onData = (data: string) => {
    pause = 0;
    listener.onData(data);
  };
  while (!signal.aborted) {
    const status = await listen(url, headers, signal, { ...listener, onData }).catch(() => 0);
    if (signal.aborted) return;
    listener.onDrop(status);
    pause = Math.min(2 * pause + 250, LONGEST_PAUSE);
    // The jitter keeps a room of phones from all returning in the same instant.
    await new Promise((resolve) => setTimeout(resolve, pause * (0.75 + Math.random() / 2)));
  }
}

async function listen(
  url: string,
  headers: HeadersInit,
  signal: AbortSignal,
  listener: StreamListener,
): Promise<number> {
  const connection = new AbortController();
  const close = () => connection.abort();
  signal.addEventListener("abort", close);
  let watchdog = setTimeout(close, LONGEST_SILENCE);
  try {
    const response = await fetch(url, { headers, signal: connection.signal, cache: "no-store" });
    if (!response.ok || !response.body) return response.status;
    listener.onOpen();
    const parser = createParser({ onEvent: (event) => listener.onData(event.data) });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(close, LONGEST_SILENCE);
      parser.feed(chunk.value);
    }
    return 0;
  } finally {
    clearTimeout(watchdog);
    signal.removeEventListener("abort", close);
    close();
  }
}
